import path from 'node:path';
import { INDEX } from '../fs/paths.js';
import { Cache } from '../cache/cache.js';
import type { TrackedFs } from '../cache/tracked-fs.js';
import { fatalError } from '../fs/fatal-error.js';
import type { PathNode } from '../fs/path-node.js';
import { Project } from './project.js';
import { type ConfigHost, readConfig } from './read-config.js';

/** The configs that apply to an importer. Importers with the same configs share one object. */
export interface TsconfigScope {
  /** Their aliases come before the usual search. A file that a project includes has that one alone. */
  readonly projects: readonly Project[];
  /** Their aliases come after it. */
  readonly lastResort: readonly Project[];
  /** The config to name when an import fails. */
  readonly config: string | undefined;
  readonly customConditions: readonly string[];
  readonly moduleSuffixes: readonly string[];
}

/** The config files in one folder. */
type Level = readonly PathNode[];

const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json'];
const PLAIN_JAVASCRIPT = /\.[cm]?js$/;

function stop(problem: string): never {
  throw fatalError('INVALID_TSCONFIG', problem);
}

/** Finds the configs that apply to a file, as `tsc -b` and an editor do. */
export class Projects {
  private readonly projects: Cache<PathNode, Project> = new Cache((fs, config) => this.read(fs, config));
  private readonly levels: Cache<PathNode, readonly Level[]> = new Cache((fs, folder) =>
    this.findLevels(fs, folder)
  );
  private readonly solutions: Cache<Project, readonly Project[]> = new Cache((fs, root) =>
    this.findSolution(fs.nested(true), root)
  );
  private readonly scopes: Map<Project | string, TsconfigScope> = new Map();

  constructor(
    private readonly host: ConfigHost,
    private readonly rootDir: string,
    private readonly namedPath: string | undefined
  ) {}

  /** `name` is that of a file in the folder. Without one the folder itself is the importer, and its nearest config applies. */
  scopeOf(fs: TrackedFs, folder: PathNode, name: string | undefined): TsconfigScope {
    if (this.namedPath !== undefined) {
      const named = [this.named(fs, this.namedPath)];
      return this.scopeOfOwner(fs, named, folder, name) ?? this.scopeWithoutOwner(fs, named, [], []);
    }
    let nearest: readonly Project[] | undefined;
    for (const level of this.levels.get(fs, folder)) {
      const roots = level.map((config) => this.load(fs, config));
      if (nearest === undefined && roots[0]?.isUnreadable) stop(roots[0].problem as string);
      nearest ??= roots;
      const scope = this.scopeOfOwner(fs, roots, folder, name);
      if (scope !== undefined) return scope;
      if (name === undefined) break;
    }
    // An imported file is part of the program even if `include` misses it. A built library is not.
    const [appLevel = []] = this.levels.get(fs, this.host.canonical(fs, fs.nodeAt(this.rootDir)));
    const app = appLevel.map((config) => this.load(fs, config));
    return PLAIN_JAVASCRIPT.test(name ?? '')
      ? this.scopeWithoutOwner(fs, nearest ?? [], [], app)
      : this.scopeWithoutOwner(fs, nearest ?? [], app, []);
  }

  private named(fs: TrackedFs, file: string): Project {
    const project =
      this.projectAt(fs, file) ?? stop(`${file} does not exist, but the \`tsconfig\` option names it`);
    return project.problem === undefined ? project : stop(project.problem);
  }

  /** The scope of the first project, among these and their references, that includes the file. */
  private scopeOfOwner(
    fs: TrackedFs,
    roots: readonly Project[],
    folder: PathNode,
    name: string | undefined
  ): TsconfigScope | undefined {
    const solution = roots.flatMap((root) => this.solutions.get(fs, root));
    const ownerOf = (file: string): Project | undefined =>
      solution.find((project) => project.problem === undefined && project.includes(file)) ??
      solution.find((project) => project.includes(file));
    const direct = name === undefined ? undefined : ownerOf(folder.child(name).path);
    // A .vue or .js file goes with the TypeScript files around it.
    const owner = direct ?? ownerOf(path.join(folder.path, `${path.parse(name ?? INDEX).name}.ts`));
    if (owner === undefined) return undefined;
    this.dependOn(fs, owner);
    // Only a config that includes the importer itself may stop the build.
    if (direct?.problem !== undefined) stop(direct.problem);
    return this.scopes.get(owner) ?? this.createScope(fs, owner, [owner], [], owner.path);
  }

  private scopeWithoutOwner(
    fs: TrackedFs,
    nearest: readonly Project[],
    next: readonly Project[],
    last: readonly Project[]
  ): TsconfigScope {
    const withReferences = (roots: readonly Project[]): Project[] =>
      [...new Set(roots.flatMap((root) => [root, ...this.solutions.get(fs, root)]))].filter(
        (project) => this.dependOn(fs, project).hasRules
      );
    const projects = withReferences([...nearest, ...next]);
    const lastResort = withReferences(last).filter((project) => !projects.includes(project));
    const config = (projects[0] ?? nearest[0] ?? next[0])?.path;
    const key = JSON.stringify([
      config,
      ...[projects, lastResort].map((list) => list.map((project) => project.path))
    ]);
    return this.scopes.get(key) ?? this.createScope(fs, key, projects, lastResort, config);
  }

  private createScope(
    fs: TrackedFs,
    key: Project | string,
    projects: readonly Project[],
    lastResort: readonly Project[],
    config: string | undefined
  ): TsconfigScope {
    const [first] = projects;
    // One bundle is for one platform.
    const named = this.namedPath === undefined ? [] : this.named(fs, this.namedPath).moduleSuffixes;
    const moduleSuffixes = named.length > 0 ? named : (first?.moduleSuffixes ?? []);
    const scope = {
      projects,
      lastResort,
      config,
      customConditions: first?.customConditions ?? [],
      moduleSuffixes
    };
    this.scopes.set(key, scope);
    return scope;
  }

  /** The configs of each folder that has any, from this one up. */
  private findLevels(fs: TrackedFs, folder: PathNode): readonly Level[] {
    const configs = CONFIG_NAMES.map((name) => folder.child(name)).filter(
      (node) => fs.kindOf(node) === 'file'
    );
    const above = folder.parent ? this.levels.get(fs, folder.parent) : [];
    return configs.length > 0 ? [configs, ...above] : above;
  }

  /** The projects that a config references, at any depth, and then itself. */
  private findSolution(fs: TrackedFs, root: Project): readonly Project[] {
    const reached = new Set([root]);
    for (const { references } of reached) {
      for (const project of references.map((reference) => this.projectAt(fs, reference)))
        if (project) reached.add(project);
    }
    return [...[...reached].slice(1), root];
  }

  /** A solution's projects are only watched. One that applies to the importer is also checked after a failure. */
  private dependOn(fs: TrackedFs, project: Project): Project {
    return this.load(fs, fs.nodeAt(project.path));
  }

  private projectAt(fs: TrackedFs, fileOrFolder: string): Project | undefined {
    const node = fs.nodeAt(fileOrFolder);
    const config = fs.kindOf(node) === 'directory' ? node.child('tsconfig.json') : node;
    return fs.kindOf(config) === 'file' ? this.load(fs, config) : undefined;
  }

  private load(outer: TrackedFs, link: PathNode): Project {
    // Importers are known by their real folders, and a config speaks of the folder that it is found in.
    const config = this.host.canonical(outer, link.parent as PathNode).child(link.name);
    return this.projects.get(outer, config);
  }

  private read(fs: TrackedFs, config: PathNode): Project {
    const project = new Project(config.path, readConfig(this.host, fs, config));
    const { problem, pathsKey } = project;
    if (problem !== undefined) this.host.onIgnored({ config: project.path, problem, pathsKey });
    return project;
  }
}
