import type { TrackedFs } from '../cache/tracked-fs.js';
import type { Settings } from '../options/settings.js';
import type { BrowserMap, Manifest } from '../package/manifest.js';
import type { TsconfigScope } from '../tsconfig/projects.js';
import type { Layout } from './layout.js';
import type { PathNode } from '../fs/path-node.js';
import type { ResolveRequest } from './outcome.js';

/** All that an answer depends on in an importer, but for its own name. */
export interface Origin {
  readonly directory: PathNode;
  /** False for entries and virtual importers, which start at `rootDir`. */
  readonly hasImporter: boolean;
  readonly isTypeScript: boolean;
  /** Whether it is a declaration file, where the `tsconfig` option applies. */
  readonly isDeclaration: boolean;
  /** The nearest browser map in the importer's package. */
  readonly browserMap: BrowserMap | undefined;
  /** Set where the `tsconfig` option applies, even if no config was found. */
  readonly tsconfigScope: TsconfigScope | undefined;
}

export type Step =
  | { step: 'dedupe' | 'search' | 'manifest' | 'jailed' | 'tsconfig' | 'package-map'; path: string }
  | { step: 'probe'; path: string; exists: boolean }
  | { step: 'key'; field: string; key: string; conditions: readonly string[]; target: unknown }
  | { step: 'externals' | 'packages'; name: string }
  | { step: 'entry'; field: string; target: string };

/** What the steps of the algorithm are given. A step that wants other rules passes on a changed copy. */
export interface Context {
  readonly layout: Layout;
  readonly fs: TrackedFs;
  readonly settings: Settings;
  readonly origin: Origin;
  readonly isRequire: boolean;
  readonly isEntry: boolean;
  readonly importer: string | undefined;
  /** Set only when someone will read it. */
  readonly trace: Step[] | undefined;
  readonly jail: string | undefined;
  /** When set, these take the place of the options. */
  readonly conditions: ReadonlySet<string> | undefined;
  readonly mainFields: readonly string[] | undefined;
  readonly extensions: readonly string[] | undefined;
  /** Whether an installed package beats a built-in, whatever `preferBuiltins` says. */
  readonly prefersPackages: boolean;
  /** Whether ".json" is among the extensions that are tried. */
  readonly addsJson: boolean;
  /** Which TypeScript extensions may stand in for a JavaScript one, as a.ts for a missing a.js. */
  readonly substitutes: 'none' | 'listed' | 'all';
  /** How many maps have led from one specifier to another on the way here. */
  readonly redirects: number;
}

const MAX_REDIRECTS = 64;

export function createContext(
  layout: Layout,
  origin: Origin,
  { importer, isRequire, isEntry }: Omit<ResolveRequest, 'specifier'>,
  trace?: Step[]
): Context {
  const { fs, settings } = layout;
  return {
    layout,
    fs,
    settings,
    origin,
    isRequire,
    isEntry,
    importer,
    trace,
    jail: settings.jail,
    conditions: undefined,
    mainFields: undefined,
    extensions: undefined,
    prefersPackages: false,
    addsJson: true,
    substitutes: 'none',
    redirects: 0
  };
}

/** The context for the target of a map. Undefined if the maps have run in a circle. */
export function redirected(context: Context): Context | undefined {
  return context.redirects < MAX_REDIRECTS ? { ...context, redirects: context.redirects + 1 } : undefined;
}

export function conditionsFor(context: Context, { preferences }: Manifest): ReadonlySet<string> {
  if (context.conditions !== undefined) return context.conditions;
  const { importConditions, requireConditions } = preferences ?? context.settings;
  const conditions = context.isRequire ? requireConditions : importConditions;
  const custom = context.origin.tsconfigScope?.customConditions;
  return custom?.length ? new Set([...conditions, ...custom]) : conditions;
}

export function traceManifest({ trace }: Context, { path, preferences }: Manifest): void {
  trace?.push({ step: 'manifest', path });
  if (preferences !== undefined) trace?.push({ step: 'packages', name: preferences.name });
}
