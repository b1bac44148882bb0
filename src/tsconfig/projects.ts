import path from 'node:path';
import { isFault } from '../fs/fault.js';
import type { Layout } from '../resolver/layout.js';
import type { Node } from '../resolver/outcome.js';
import { Project } from './project.js';
import { invalidConfig, readConfig } from './read-config.js';

const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json'];

/** Finds the config that governs a file, as an editor does. */
export class Projects {
  private readonly layout: Layout;
  private readonly byConfig: Map<Node, Project> = new Map();
  private readonly byFolder: Map<Node, readonly Project[]> = new Map();
  private readonly solutions: Map<Project, Project[]> = new Map();

  constructor(layout: Layout) {
    this.layout = layout;
  }

  governing(file: Node): Project | undefined {
    const { settings } = this.layout;
    if (typeof settings.tsconfig === 'string') {
      const named = this.projectAt(settings.tsconfig);
      if (named === undefined)
        throw invalidConfig(settings.tsconfig, 'does not exist, but the `tsconfig` option names it');
      return this.claimant([named], file) ?? named;
    }
    let nearest: Project | undefined;
    for (let folder = file.parent; folder !== undefined; folder = folder.parent) {
      const projects = this.projectsIn(folder);
      if (projects.length === 0) continue;
      const claimant = this.claimant(projects, file);
      if (claimant !== undefined) return claimant;
      nearest ??= projects[0];
    }
    // An imported file is part of the program even if `include` misses it.
    return nearest;
  }

  private projectsIn(folder: Node): readonly Project[] {
    let projects = this.byFolder.get(folder);
    if (projects === undefined) {
      const configs = CONFIG_NAMES.map((name) => folder.child(name));
      projects = configs
        .filter((node) => this.layout.fs.kindOf(node) === 'file')
        .map((config) => this.load(config));
      this.byFolder.set(folder, projects);
    }
    return projects;
  }

  private claimant(roots: readonly Project[], file: Node): Project | undefined {
    const find = (name: string): Project | undefined => {
      for (const root of roots) {
        for (const project of this.solutionOf(root)) if (project.includes(name)) return project;
      }
      return undefined;
    };
    // A .vue or .js file goes with the TypeScript files around it.
    return (
      find(file.path) ?? find(`${file.path.slice(0, file.path.length - path.extname(file.name).length)}.ts`)
    );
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
    const { fs } = this.layout;
    const node = fs.nodeAt(fileOrFolder);
    const config = fs.kindOf(node) === 'directory' ? node.child('tsconfig.json') : node;
    return fs.kindOf(config) === 'file' ? this.load(config) : undefined;
  }

  private load(link: Node): Project {
    const { fs, observer } = this.layout;
    // Importers are known by their real folders, and a config speaks of the folder that it is found in.
    const config = this.layout.canonical(link.parent as Node).child(link.name);
    let project = this.byConfig.get(config);
    if (project !== undefined) return project;
    try {
      const json = readConfig(config.path, {
        onRead: (file) => observer.onConfig?.(file),
        onMissing: (file) => fs.kindOf(fs.nodeAt(file))
      });
      project = new Project(config.path, json);
    } catch (error) {
      throw isFault(error)
        ? error
        : invalidConfig(config.path, `cannot be used: ${(error as Error).message}`);
    }
    this.byConfig.set(config, project);
    return project;
  }
}
