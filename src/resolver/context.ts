import type { FileSystem } from '../fs/file-system.js';
import type { Settings } from '../options/settings.js';
import type { BrowserMap, Manifest } from '../package/manifest.js';
import type { TsconfigScope } from '../tsconfig/projects.js';
import type { Layout } from './cache/layout.js';
import type { Node, Unresolved } from './outcome.js';

/** All that an answer depends on in an importer. Importers of one folder usually share it. */
export interface Origin {
  directory: Node;
  /** False for entries and virtual importers, which start at `rootDir`. */
  hasImporter: boolean;
  isTypeScript: boolean;
  /** The browser map that the importer was found through. */
  inheritedMap: BrowserMap | undefined;
  /** The nearest browser map in the importer's package. */
  packageMap: BrowserMap | undefined;
  /** Set where the `tsconfig` option applies, even if no config was found. */
  tsconfigScope: TsconfigScope | undefined;
}

export type Step =
  | { step: 'dedupe' | 'search' | 'manifest' | 'jailed' | 'tsconfig'; path: string }
  | { step: 'probe'; path: string; exists: boolean }
  | { step: 'key'; field: string; key: string; conditions: readonly string[]; target: unknown }
  | { step: 'externals' | 'packages'; name: string }
  | { step: 'entry'; field: string; target: string };

const MAX_REDIRECTS = 64;

/** The state of one request while the steps of the algorithm work on it. */
export class Context {
  readonly layout: Layout;
  readonly fs: FileSystem<Manifest>;
  readonly settings: Settings;
  readonly origin: Origin;

  readonly importer: string | undefined;
  readonly isRequire: boolean;
  readonly isEntry: boolean;
  /** Set only when someone will read it. */
  trace: Step[] | undefined = undefined;
  /** Cleared to learn what the jail is hiding. */
  jail: string | undefined;
  /** When set, these take the place of the options' conditions and entry fields. */
  conditions: ReadonlySet<string> | undefined = undefined;
  mainFields: readonly string[] | undefined = undefined;
  /** Whether an installed package beats a built-in, whatever `preferBuiltins` says. */
  prefersPackages: boolean = false;
  /** Whether ".json" is among the extensions that are tried. */
  addsJson: boolean = true;
  /** Which TypeScript files may stand in for a missing JavaScript one. */
  twins: 'none' | 'listed' | 'all' = 'none';
  /** Set when another importer of the same origin might get another answer. */
  isPersonal: boolean = false;
  /** Set once upstream's browser rules have led to no file, so that only those of its peers apply. */
  failsUpstream: boolean = false;
  /** How often a map has led to another specifier. */
  redirects: number = 0;
  /** The likeliest cause, should the search end with nothing. */
  suspect: Unresolved | undefined = undefined;

  constructor(
    layout: Layout,
    origin: Origin,
    importer: string | undefined,
    isRequire: boolean,
    isEntry: boolean
  ) {
    this.layout = layout;
    this.fs = layout.fs;
    this.settings = layout.settings;
    this.origin = origin;
    this.importer = importer;
    this.isRequire = isRequire;
    this.isEntry = isEntry;
    this.jail = layout.settings.jail;
  }

  conditionsFor({ rules }: Manifest): ReadonlySet<string> {
    if (this.conditions !== undefined) return this.conditions;
    const { importConditions, requireConditions } = rules ?? this.settings;
    const conditions = this.isRequire ? requireConditions : importConditions;
    const custom = this.origin.tsconfigScope?.customConditions;
    return custom?.length ? new Set([...conditions, ...custom]) : conditions;
  }

  /** Notes in the trace that a manifest has a say. */
  noteManifest({ path, rules }: Manifest): void {
    this.trace?.push({ step: 'manifest', path });
    if (rules !== undefined) this.trace?.push({ step: 'packages', name: rules.name });
  }

  /** Counts one more step from a map to another specifier, and tells whether they have run in a circle. */
  isCircling(): boolean {
    return ++this.redirects > MAX_REDIRECTS;
  }
}
