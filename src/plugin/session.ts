import type { NormalizedInputOptions } from 'rollup';
import type { PackageInfo } from '../../types/api.cjs';
import { loadPluginutils } from '../lazy.js';
import type { Settings } from '../options/settings.js';
import { packageInfoOf } from '../package/package-info.js';
import type { Observer } from '../resolver/layout.js';
import { Resolver } from '../resolver/resolver.js';
import { Advisor } from './advisor.js';
import type { HostContext } from './context.js';
import { EmptyModule } from './empty-module.js';

/** The state of one plugin instance. It decides how long the resolver may trust what it knows. */
export class Session {
  readonly settings: Settings;
  readonly emptyModule: EmptyModule = new EmptyModule();
  entries: readonly string[] = [];
  /** Set only inside a build that will tell us of its end. */
  advisor: Advisor | undefined = undefined;
  private resolver: Resolver;
  /** The folder of the manifest that speaks for a file, where that may not be the nearest one. */
  private readonly owners: Map<string, string> = new Map();
  private isExpiryScheduled: boolean = false;

  constructor(settings: Settings) {
    this.settings = settings;
    this.resolver = new Resolver(settings, false, this.observer());
  }

  /** `isListed` is false when another plugin or a dev server calls our hooks by hand. */
  startBuild(options: Partial<NormalizedInputOptions>, isListed: boolean): void {
    // A build that runs beside this one may still ask about its files.
    if (this.advisor === undefined) this.owners.clear();
    this.entries = Object.values(options.input ?? []);
    this.advisor = isListed ? new Advisor() : undefined;
    this.resolver = new Resolver(this.settings, Boolean(options.preserveSymlinks), this.observer());
  }

  endBuild(): void {
    this.advisor = undefined;
    this.resolver.forgetAll();
  }

  /**
   * The resolver, as fresh as the host needs. Files appear while other code runs, so misses last for one
   * turn of the event loop. Outside a build nothing will announce a change, so nothing lasts longer.
   */
  resolverFor(context: HostContext | undefined): Resolver {
    if (this.advisor === undefined && context?.meta?.watchMode) {
      this.resolver.forgetAll();
    } else if (!this.isExpiryScheduled) {
      this.isExpiryScheduled = true;
      setImmediate(() => {
        this.isExpiryScheduled = false;
        if (this.advisor === undefined) this.resolver.forgetAll();
        else this.resolver.forgetMisses();
      });
    }
    return this.resolver;
  }

  packageInfoFor(id: string): PackageInfo | undefined {
    if (typeof id !== 'string' || id.includes('\0')) return undefined;
    const resolver = this.resolverFor(undefined);
    const file = resolver.fileOf(id.includes('?') ? loadPluginutils().stripAttributes(id) : id);
    if (file === undefined) return undefined;
    const { layout } = resolver;
    const owner = this.owners.get(file.path);
    const manifest =
      owner === undefined ? layout.scopeOf(file.parent ?? file) : layout.manifestAt(layout.fs.nodeAt(owner));
    return packageInfoOf(manifest, this.settings);
  }

  private observer(): Observer {
    return {
      onManifest: (manifest): void => {
        if (manifest.isBroken) this.advisor?.noteBrokenManifest(manifest);
      },
      onFile: (outcome, specifier, importer): void => {
        const { node, owner } = outcome.found;
        if (owner !== null && (owner !== node.parent?.scope || node.path !== outcome.path)) {
          this.owners.set(outcome.path, owner.directory.path);
        }
        this.advisor?.noteSuccess(outcome, specifier, importer);
      }
    };
  }
}
