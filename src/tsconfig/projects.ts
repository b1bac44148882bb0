import path from 'node:path';
import { fatalError } from '../fs/fatal-error.js';
import { Project } from './project.js';
import { type ConfigHost, type Node, readConfig } from './read-config.js';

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

/** The configs of one folder. They are read only when the search gets that far. */
interface Level {
  configs: readonly Node[];
  read: { roots: readonly Project[]; solution: readonly Project[] } | undefined;
}

const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json'];
const PLAIN_JAVASCRIPT = /\.[cm]?js$/;

function stop(problem: string): never {
  throw fatalError('INVALID_TSCONFIG', problem);
}

/** Finds the configs that govern a file, as `tsc -b` and an editor do. */
export class Projects {
  private readonly host: ConfigHost;
  private readonly rootDir: string;
  private readonly namedPath: string | undefined;
  private readonly byConfig: Map<Node, Project> = new Map();
  private readonly byFolder: Map<Node, readonly Level[]> = new Map();
  private readonly solutions: Map<Project, Project[]> = new Map();
  private readonly scopes: Map<Project | string, TsconfigScope> = new Map();

  constructor(host: ConfigHost, rootDir: string, namedPath: string | undefined) {
    this.host = host;
    this.rootDir = rootDir;
    this.namedPath = namedPath;
  }

  /** `name` is that of a file in the folder. Without one the folder itself is the importer, and its nearest config applies. */
  scopeOf(folder: Node, name: string | undefined): TsconfigScope {
    const file = name === undefined ? undefined : folder.child(name).path;
    // A .vue or .js file goes with the TypeScript files around it.
    const likeness = (): string => path.join(folder.path, `${path.parse(name ?? 'index').name}.ts`);
    if (this.namedPath !== undefined) {
      const named = this.named(this.namedPath);
      const owningProject = this.owningProject(this.solutionOf(named), file, likeness);
      return owningProject ? this.scopeOfProject(owningProject) : this.scopeWithoutOwner([named], [], []);
    }
    let nearest: readonly Project[] = [];
    const levels = this.levelsFrom(folder);
    for (let index = 0; index < levels.length; index++) {
      const { roots, solution } = this.read(levels[index] as Level);
      if (index === 0) {
        const first = roots[0] as Project;
        if (first.isUnreadable) stop(first.problem as string);
        nearest = roots;
      }
      const owningProject = this.owningProject(solution, file, likeness);
      if (owningProject !== undefined) return this.scopeOfProject(owningProject);
      if (name === undefined) break;
    }
    // An imported file is part of the program even if `include` misses it. A built library is not.
    const [appLevel] = this.levelsFrom(this.host.canonical(this.host.fs.nodeAt(this.rootDir)));
    const app = this.loadAll(appLevel?.configs ?? []);
    return PLAIN_JAVASCRIPT.test(name ?? '')
      ? this.scopeWithoutOwner(nearest, [], app)
      : this.scopeWithoutOwner(nearest, app, []);
  }

  private named(file: string): Project {
    const project =
      this.projectAt(file) ?? stop(`${file} does not exist, but the \`tsconfig\` option names it`);
    return project.problem === undefined ? this.restOn(project) : stop(project.problem);
  }

  /** Only a config that includes the importer itself may stop the build. */
  private owningProject(
    solution: readonly Project[],
    file: string | undefined,
    likeness: () => string
  ): Project | undefined {
    let faulty: Project | undefined;
    for (let index = 0; file !== undefined && index < solution.length; index++) {
      const project = solution[index] as Project;
      if (!project.includes(file)) continue;
      if (project.problem === undefined) return project;
      faulty ??= project;
    }
    if (faulty !== undefined) stop(this.restOn(faulty).problem as string);
    const similar = likeness();
    const owners = solution.filter((project) => project.includes(similar));
    return owners.find(({ problem }) => problem === undefined) ?? owners[0];
  }

  private scopeOfProject(project: Project): TsconfigScope {
    this.restOn(project);
    return this.scopes.get(project) ?? this.create(project, [project], [], project.path);
  }

  private scopeWithoutOwner(
    nearest: readonly Project[],
    next: readonly Project[],
    last: readonly Project[]
  ): TsconfigScope {
    const withReferences = (roots: readonly Project[]): Project[] =>
      [...new Set(roots.flatMap((root) => [root, ...this.solutionOf(root)]))].filter(
        (project) => this.restOn(project).hasRules
      );
    const projects = withReferences([...nearest, ...next]);
    const lastResort = withReferences(last).filter((project) => !projects.includes(project));
    const config = (projects[0] ?? nearest[0] ?? next[0])?.path;
    const key = JSON.stringify([
      config,
      ...[projects, lastResort].map((list) => list.map((project) => project.path))
    ]);
    return this.scopes.get(key) ?? this.create(key, projects, lastResort, config);
  }

  private create(
    key: Project | string,
    projects: readonly Project[],
    lastResort: readonly Project[],
    config: string | undefined
  ): TsconfigScope {
    const [first] = projects;
    // One bundle is for one platform.
    const named = this.namedPath === undefined ? [] : this.named(this.namedPath).moduleSuffixes;
    const moduleSuffixes = named.length > 0 ? named : (first?.moduleSuffixes ?? []);
    const tsconfigScope = {
      projects,
      lastResort,
      config,
      customConditions: first?.customConditions ?? [],
      moduleSuffixes
    };
    this.scopes.set(key, tsconfigScope);
    return tsconfigScope;
  }

  /** Has the project's files checked again, should the import that is being looked up fail. */
  private restOn(project: Project): Project {
    const { grounds } = this.host.fs;
    if (grounds !== undefined) for (const node of project.grounds) grounds.add(node);
    return project;
  }

  /** The configs of each folder that has any, from this one up. */
  private levelsFrom(folder: Node): readonly Level[] {
    const { fs } = this.host;
    let levels = fs.grounds === undefined ? this.byFolder.get(folder) : undefined;
    if (levels === undefined) {
      const configs = CONFIG_NAMES.map((name) => folder.child(name)).filter(
        (node) => fs.kindOf(node) === 'file'
      );
      const above = folder.parent ? this.levelsFrom(folder.parent) : [];
      this.byFolder.set(
        folder,
        (levels = configs.length > 0 ? [{ configs, read: undefined }, ...above] : above)
      );
    }
    return levels;
  }

  private read(level: Level): NonNullable<Level['read']> {
    if (level.read !== undefined) return level.read;
    const roots = this.loadAll(level.configs);
    return (level.read = { roots, solution: roots.flatMap((root) => this.solutionOf(root)) });
  }

  /** The projects that a config references, at any depth, and then itself. */
  private solutionOf(root: Project): Project[] {
    let solution = this.solutions.get(root);
    if (solution === undefined) {
      const reached = new Set([root]);
      for (const { references } of reached) {
        for (const project of references.map((reference) => this.projectAt(reference)))
          if (project) reached.add(project);
      }
      this.solutions.set(root, (solution = [...[...reached].slice(1), root]));
    }
    return solution;
  }

  private projectAt(fileOrFolder: string): Project | undefined {
    const { fs } = this.host;
    const node = fs.nodeAt(fileOrFolder);
    const config = fs.kindOf(node) === 'directory' ? node.child('tsconfig.json') : node;
    return fs.kindOf(config) === 'file' ? this.load(config) : undefined;
  }

  private loadAll(configs: readonly Node[]): Project[] {
    return configs.map((config) => this.restOn(this.load(config)));
  }

  private load(link: Node): Project {
    // Importers are known by their real folders, and a config speaks of the folder that it is found in.
    const config = this.host.canonical(link.parent as Node).child(link.name);
    let project = this.byConfig.get(config);
    if (project === undefined) {
      this.byConfig.set(config, (project = new Project(config.path, readConfig(this.host, config))));
      if (project.problem !== undefined) this.host.onIgnored(project.problem);
    }
    return project;
  }
}
