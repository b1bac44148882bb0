import type { FileSystem } from '../fs/file-system.js';
import type { Settings } from '../options/settings.js';
import type { BrowserMap } from '../package/browser-map.js';
import type { Manifest } from '../package/manifest.js';
import type { Project } from '../tsconfig/index.js';
import type { Layout } from './layout.js';
import type { Node, Unresolved } from './outcome.js';

/** All that an answer depends on in an importer. Importers of one folder usually share it. */
export interface Origin {
  directory: Node;
  /** False for entries and virtual importers, which start at `rootDir`. */
  hasImporter: boolean;
  isTypeScript: boolean;
  browserMap: BrowserMap | undefined;
  /** Whether the `tsconfig` option applies, even if no config was found. */
  usesTsconfig: boolean;
  project: Project | undefined;
}

export type Step =
  | { step: 'dedupe' | 'search' | 'manifest' | 'jailed' | 'tsconfig'; path: string }
  | { step: 'probe'; path: string; exists: boolean }
  | { step: 'key'; field: string; key: string; conditions: readonly string[]; target: unknown }
  | { step: 'entry'; field: string; target: string };

/** The state of one question while the steps of the algorithm work on it. */
export class Lookup {
  readonly layout: Layout;
  readonly fs: FileSystem<Manifest>;
  readonly settings: Settings;
  readonly origin: Origin;
  readonly conditions: ReadonlySet<string>;

  readonly isEntry: boolean;
  /** Set only when someone will read it. */
  trace: Step[] | undefined = undefined;
  /** Cleared to learn what the jail is hiding. */
  jail: string | undefined;
  /** Which TypeScript files may stand in for a missing JavaScript one. */
  twins: 'none' | 'listed' | 'all' = 'none';
  /** How often a map has led to another specifier. */
  redirects: number = 0;
  /** The likeliest cause, should the search end with nothing. */
  suspect: Unresolved | undefined = undefined;

  constructor(layout: Layout, origin: Origin, isRequire: boolean, isEntry: boolean) {
    this.layout = layout;
    this.fs = layout.fs;
    this.settings = layout.settings;
    this.origin = origin;
    this.isEntry = isEntry;
    const conditions = isRequire ? layout.settings.requireConditions : layout.settings.importConditions;
    const custom = origin.project?.customConditions;
    this.conditions = custom?.length ? new Set([...conditions, ...custom]) : conditions;
    this.jail = layout.settings.jail;
  }
}
