import { isBuiltin as isKnownBuiltin } from 'node:module';
import path from 'node:path';
import { IS_WINDOWS } from '../fs/paths.js';

const RELATIVE = IS_WINDOWS ? /^\.\.?(?:[/\\]|$)/ : /^\.\.?(?:\/|$)/;
const PACKAGE_NAME = IS_WINDOWS ? /^(?:@[^/\\]*[/\\])?[^/\\]*/ : /^(?:@[^/]*\/)?[^/]*/;

export function isBuiltin(specifier: string): boolean {
  return isKnownBuiltin(specifier) || specifier.startsWith('node:');
}

export function withoutNodePrefix(specifier: string): string {
  return specifier.replace(/^node:/, '');
}

export function isRelative(specifier: string): boolean {
  return RELATIVE.test(specifier);
}

export function isPath(specifier: string): boolean {
  return RELATIVE.test(specifier) || path.isAbsolute(specifier);
}

export function packageNameOf(specifier: string): string {
  return (PACKAGE_NAME.exec(specifier) as RegExpExecArray)[0];
}

/** Whether the spelling rules out a file. */
export function namesDirectory(specifier: string): boolean {
  const last = specifier[specifier.length - 1];
  return last === '/' || specifier === '.' || specifier === '..' || (IS_WINDOWS && last === '\\');
}

/** DefinitelyTyped publishes the types of "@a/b" as "@types/a__b". */
export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, '$1__')}`;
}
