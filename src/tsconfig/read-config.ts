// Reads a config and all that it extends into one set of fields.
import path from 'node:path';
import type { TrackedFs } from '../cache/tracked-fs.js';
import { loadJsonc } from '../libraries/load.js';
import type { PathNode } from '../fs/path-node.js';
import { isJsonObject, type JsonObject, parseJsonObject } from '../package/json.js';

/** What reading configs needs from the resolver. */
export interface ConfigHost {
  canonical(fs: TrackedFs, node: PathNode): PathNode;
  /** The file that `extends` names. */
  locate(fs: TrackedFs, specifier: string, directory: PathNode): PathNode | undefined;
  onIgnored(ignored: IgnoredConfig): void;
}

/** A config that has a problem, but does not apply to the importer. */
export interface IgnoredConfig {
  readonly config: string;
  readonly problem: string;
  /** The key in `paths` that the problem is about. */
  readonly pathsKey: string | undefined;
}

/** A value, with the folder of the config that declares it. */
export interface Declared {
  value: unknown;
  folder: string;
}

export interface Config {
  /** The compiler options, and `files`, `include` and `exclude`. */
  fields: Map<string, Declared>;
  references: unknown;
  /** The first thing that is wrong. What could be read is in `fields` all the same. */
  problem: string | undefined;
  /** Whether the file itself could not be read, so that nothing is known of what it includes. */
  isUnreadable: boolean;
}

const FILE_LISTS = ['files', 'include', 'exclude'];

/** The object in a text, or what is wrong with the text. */
function parse(text: string): JsonObject | string {
  const plain = parseJsonObject(text);
  if (plain !== undefined) return plain;
  const { value = {}, error } = loadJsonc().parseWithComments(text);
  if (error !== undefined) return `is not valid JSON: ${error}`;
  return isJsonObject(value) ? value : 'does not hold a JSON object';
}

function readJson(fs: TrackedFs, file: PathNode): JsonObject | string {
  const content = fs.read(file);
  if (content === undefined) return 'is not a regular file';
  return (content.asConfig ??= parse(content.text)) as JsonObject | string;
}

function readInto(config: Config, host: ConfigHost, fs: TrackedFs, chain: readonly PathNode[]): void {
  const [leaf, file] = [chain[0], chain.at(-1)] as [PathNode, PathNode];
  const complain = (cause: string): void => {
    const where = file === leaf ? leaf.path : `${leaf.path} cannot be used: ${file.path}`;
    config.problem ??= `${where} ${cause}`;
  };
  const json = readJson(fs, file);
  if (typeof json === 'string') {
    config.isUnreadable ||= file === leaf;
    return complain(json);
  }
  for (const specifier of [json.extends ?? []].flat() as unknown[]) {
    const parent =
      typeof specifier === 'string' ? host.locate(fs, specifier, file.parent as PathNode) : undefined;
    const opening = file === leaf ? 'cannot be used: it ' : '';
    if (parent === undefined) complain(`${opening}extends ${JSON.stringify(specifier)}, which was not found`);
    else if (chain.includes(parent))
      complain(`${opening}extends ${parent.path}. Circular "extends" has no end`);
    else readInto(config, host, fs, [...chain, parent]);
  }
  const folder = path.dirname(file.path);
  const options = isJsonObject(json.compilerOptions) ? json.compilerOptions : {};
  for (const [name, value] of Object.entries(options))
    config.fields.set(`compilerOptions.${name}`, { value, folder });
  for (const name of FILE_LISTS)
    if (json[name] !== undefined) config.fields.set(name, { value: json[name], folder });
  config.references = json.references;
}

export function readConfig(host: ConfigHost, fs: TrackedFs, file: PathNode): Config {
  const config: Config = {
    fields: new Map(),
    references: undefined,
    problem: undefined,
    isUnreadable: false
  };
  readInto(config, host, fs, [file]);
  return config;
}
