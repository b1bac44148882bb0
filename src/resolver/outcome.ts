import type { PathNode } from '../fs/path-node.js';
import type { Manifest } from '../package/manifest.js';
import type { KeyMatch, MapField } from '../package/subpath-map.js';

export interface ResolveRequest {
  specifier: string;
  importer: string | undefined;
  isRequire: boolean;
  isEntry: boolean;
}

/** The key of an `exports` or `imports` map that led to a file. */
export interface Mapping {
  manifest: Manifest;
  field: MapField;
  match: KeyMatch;
  conditions: ReadonlySet<string>;
  skippedNode: boolean;
}

/** A file that a step has found. The browser map and the policies have yet to see it. */
export interface FoundFile {
  kind: 'found';
  node: PathNode;
  /** The path before an extension or an entry was added to it. */
  asked: PathNode;
  /** The manifest that speaks for the file. */
  owner: Manifest | null;
  mapping: Mapping | undefined;
  /** The entry field that led to the file; "index" for the index beside a manifest. */
  field: string | undefined;
  /** If a tsconfig led to it: what to import it by where no tsconfig is known. */
  aliasOf: string | undefined;
}

export interface FileOutcome {
  kind: 'file';
  path: string;
  /** The query and the fragment. */
  suffix: string;
  sideEffects: boolean | null;
  found: FoundFile;
}

/** An import that led to a file. */
export interface ResolvedImport {
  outcome: FileOutcome;
  request: ResolveRequest;
}

export interface ExternalOutcome {
  kind: 'external';
  id: string;
  option: 'externals' | 'resolveOnly';
  /** Whether the id is an absolute path. */
  isPath: boolean;
}

export interface BuiltinOutcome {
  kind: 'builtin';
  id: string;
  /** The installed file that lost to the built-in, when the user has stated no preference. */
  shadowed: string | undefined;
}

export type MapProblem =
  | 'no-key'
  | 'no-condition'
  | 'blocked'
  | 'invalid-target'
  | 'invalid-subpath'
  | 'mixed-keys'
  | 'too-deep'
  | 'package-not-found';

export interface MapCause {
  reason: 'map';
  problem: MapProblem;
  manifest: Manifest;
  field: MapField;
  subpath: string;
  match?: KeyMatch;
  target?: unknown;
  /** Those that led to the target. */
  conditions?: readonly string[];
}

export interface MissingTargetCause {
  reason: 'missing-target';
  manifest: Manifest;
  field: string;
  /** Undefined for an entry field. */
  key: string | undefined;
  file: PathNode;
}

/** Why Plug'n'Play or the package map gives no folder for a name. */
export type Refusal =
  | { kind: 'yarn'; message: string }
  | { kind: 'outside-map' }
  | { kind: 'undeclared'; id: string }
  | { kind: 'absent'; location: string };

export type Cause =
  | MapCause
  | MissingTargetCause
  | { reason: 'no-file'; file: PathNode }
  | {
      reason: 'no-package';
      specifier: string;
      base: PathNode;
      roots: readonly PathNode[];
      refusal: Refusal | undefined;
    }
  | { reason: 'no-scope' }
  | {
      reason: 'no-alias';
      config: string;
      pattern: string;
      targets: readonly string[];
      files: readonly PathNode[];
    }
  | { reason: 'no-fallback'; key: string; target: string; failure: Unresolved }
  | { reason: 'invalid-specifier'; detail: string }
  | { reason: 'broken-manifest'; manifest: Manifest; isFatal: boolean }
  | { reason: 'cycle'; manifest: Manifest; field: string; key: string }
  | { reason: 'jail' | 'not-a-module'; file: PathNode }
  | { reason: 'fatal'; message: string };

export interface AbsentTarget {
  id: string;
  file: PathNode;
  owner: Manifest;
  sideEffects: boolean | null;
}

export interface Unresolved {
  kind: 'unresolved';
  code: string;
  cause: Cause;
  /** What a map has named although no file is there. Upstream answers with it, and a plugin may load it. */
  absentTarget: AbsentTarget | undefined;
}

type Fileless = BuiltinOutcome | ExternalOutcome | { kind: 'empty' } | Unresolved;

/** What a step of the algorithm gives. */
export type StepOutcome = FoundFile | Fileless;

/** What the resolver gives. */
export type Outcome = FileOutcome | Fileless;

export const NOT_FOUND = 'ERR_MODULE_NOT_FOUND';

/** A failure that stops a build, since to let others try would hide a broken input. */
export const isFatal = ({ cause }: Unresolved): boolean =>
  cause.reason === 'fatal' ||
  cause.reason === 'no-fallback' ||
  (cause.reason === 'broken-manifest' && cause.isFatal);

export const isRefusedByMap = ({ cause }: Unresolved): boolean =>
  cause.reason === 'no-package' && cause.refusal !== undefined && cause.refusal.kind !== 'yarn';

export function found(node: PathNode, asked: PathNode, owner: Manifest | null, mapping?: Mapping): FoundFile {
  return {
    kind: 'found',
    node,
    asked,
    owner,
    mapping,
    field: undefined,
    aliasOf: undefined
  };
}

export function external(id: string, option: ExternalOutcome['option']): ExternalOutcome {
  return { kind: 'external', id, option, isPath: false };
}

export function unresolved(code: string, cause: Cause): Unresolved {
  return { kind: 'unresolved', code, cause, absentTarget: undefined };
}

export function withAbsentTarget(
  failure: Unresolved,
  owner: Manifest,
  file: PathNode,
  id: string = file.path
): Unresolved {
  return { ...failure, absentTarget: { id, file, owner, sideEffects: null } };
}

export function cycle(manifest: Manifest, field: string, key: string): Unresolved {
  return unresolved('ERR_INVALID_PACKAGE_CONFIG', { reason: 'cycle', manifest, field, key });
}

export function missingTarget(
  manifest: Manifest,
  field: string,
  key: string | undefined,
  file: PathNode
): Unresolved {
  const code = file.kind === 'directory' && key !== undefined ? 'ERR_UNSUPPORTED_DIR_IMPORT' : NOT_FOUND;
  return unresolved(code, { reason: 'missing-target', manifest, field, key, file });
}

export function brokenManifest(manifest: Manifest, isFatal: boolean): Unresolved {
  return unresolved('ERR_INVALID_PACKAGE_CONFIG', { reason: 'broken-manifest', manifest, isFatal });
}
