import path from 'node:path';
import { parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { type Fault, fault, isFault } from '../fs/fault.js';
import { findSyntaxError } from '../fs/json-syntax.js';
import { isSpecialFile, readText } from '../fs/read-text.js';

export interface ConfigListener {
  onRead(file: string): void;
  onMissing(file: string): void;
}

const READ_KEY = /^readFileSync:(.*):utf8$/s;
const EXISTS_KEY = /^existsSync:(.*)$/s;

export function invalidConfig(file: string, cause: string): Fault {
  return fault('INVALID_TSCONFIG', `${file} ${cause}`);
}

/**
 * get-tsconfig skips over syntax errors and does not tell which files it read. It does ask its cache for
 * each of them, so this cache does the reading. The keys are not public, hence the pinned version.
 */
class CheckingCache extends Map<string, string> {
  problem: Fault | undefined = undefined;
  lastRead: string | undefined = undefined;
  private readonly listener: ConfigListener;

  constructor(listener: ConfigListener) {
    super();
    this.listener = listener;
  }

  override get(key: string): string | undefined {
    const file = READ_KEY.exec(key)?.[1];
    if (file === undefined) return super.get(key);
    try {
      return this.read(path.resolve(file));
    } catch (error) {
      // The library would replace the error with one of its own.
      if (isFault(error)) this.problem ??= error;
      throw error;
    }
  }

  override set(key: string, value: string): this {
    const file = value ? undefined : EXISTS_KEY.exec(key)?.[1];
    if (file !== undefined) this.listener.onMissing(file);
    return super.set(key, value);
  }

  private read(file: string): string | undefined {
    this.listener.onRead(file);
    if (path.basename(file) !== 'package.json') this.lastRead = file;
    if (isSpecialFile(file)) throw invalidConfig(file, 'is not a regular file');
    const text = readText(file);
    const error = text && findSyntaxError(text, { allowTrailingComma: true, allowEmptyContent: true });
    if (error) throw invalidConfig(file, `is not valid JSON: ${error}`);
    if (text?.trimStart().startsWith('[')) throw invalidConfig(file, 'does not hold a JSON object');
    return text;
  }
}

/** Reads a config and all that it extends. */
export function readConfig(file: string, listener: ConfigListener): TsConfigJsonResolved {
  const cache = new CheckingCache(listener);
  let config: TsConfigJsonResolved;
  try {
    config = parseTsconfig(file, cache);
  } catch (error) {
    const place =
      cache.lastRead === undefined || cache.lastRead === file ? '' : ` (last read: ${cache.lastRead})`;
    throw cache.problem ?? invalidConfig(file, `cannot be used${place}: ${(error as Error).message}`);
  }
  if (cache.problem) throw cache.problem;
  return config;
}
