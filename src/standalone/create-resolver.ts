import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Importer, Resolution, ResolverOptions, StandaloneResolver } from '../../types/api.cjs';
import type { Log } from '../diagnostics/fixes/text.js';
import { loadDiagnostics } from '../diagnostics/load.js';
import { describe, describeFailure } from '../diagnostics/sink.js';
import { ContentCache } from '../fs/content-cache.js';
import { createSettings } from '../options/settings.js';
import { optionError } from '../options/check.js';
import type { Manifest } from '../package/manifest.js';
import { PackageInfos } from '../package/package-info.js';
import type { Layout } from '../resolver/layout.js';
import type { PathNode } from '../fs/path-node.js';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import { fatalOutcome, Resolver } from '../resolver/resolver.js';
import type { IgnoredConfig } from '../tsconfig/read-config.js';

type Format = Extract<Resolution, { kind: 'file' }>['format'];

const FORMATS: Readonly<Record<string, Format>> = { '.mjs': 'module', '.cjs': 'commonjs', '.json': 'json' };

/** Node's ESM_FILE_FORMAT, short of reading the file. */
function formatOf(layout: Layout, file: PathNode): Format {
  const extension = path.extname(file.name);
  if (extension !== '.js' && extension !== '') return FORMATS[extension];
  return layout.scopeOf(file.parent as PathNode)?.json.type === 'module' ? 'module' : 'commonjs';
}

function toPath(location: Importer): string {
  const text = typeof location === 'string' ? location : location.href;
  return text === location && !text.startsWith('file:') ? text : fileURLToPath(text);
}

function toRequest(specifier: string, importer: Importer | undefined, isRequire?: boolean): ResolveRequest {
  if (typeof specifier !== 'string')
    throw optionError(`a specifier is a string, but got ${String(specifier)}.`);
  const file = importer ? toPath(importer) : undefined;
  const isReal = file !== undefined && !file.includes('\0');
  return {
    specifier,
    importer: isReal ? file : undefined,
    isRequire: Boolean(isRequire),
    isEntry: !importer
  };
}

function fieldsOf(resolver: Resolver, request: ResolveRequest, outcome: Outcome): object {
  switch (outcome.kind) {
    case 'file': {
      const { layout } = resolver;
      const format = formatOf(layout, layout.canonical(outcome.found.node));
      const { kind, suffix, sideEffects } = outcome;
      return { kind, path: outcome.path, suffix, sideEffects, format };
    }
    case 'unresolved':
      return {
        kind: 'unresolved',
        code: outcome.code,
        message: describeFailure(resolver, request, outcome).message
      };
    case 'empty':
      return { kind: 'empty' };
    default:
      return { kind: outcome.kind, id: outcome.id };
  }
}

/** What the plugin would log beside this answer. */
function logsOf(resolver: Resolver, outcome: Outcome): Log[] {
  const { layout, settings } = resolver;
  if (outcome.kind === 'builtin' && outcome.shadowed)
    return [
      describe(resolver, ({ findShadowedPackage }) =>
        findShadowedPackage(settings, outcome.id, outcome.shadowed as string)
      )
    ];
  const owner = outcome.kind === 'file' ? outcome.found.owner : null;
  if (owner === null) return [];
  const broken = owner.isBroken ? owner : layout.packageOf(owner.directory);
  return broken?.isBroken ? [describe(resolver, ({ ignoredManifest }) => ignoredManifest(broken))] : [];
}

function withNotes(fields: object, logs: readonly Log[]): Resolution {
  return Object.assign(fields, {
    notes: logs.map(({ pluginCode, message }) => ({ code: pluginCode, message }))
  }) as Resolution;
}

function findManifest(resolver: Resolver, { specifier, importer }: ResolveRequest): Manifest | null {
  const manifest = resolver.findManifest(specifier, importer);
  if (manifest?.isBroken)
    throw new SyntaxError(
      describe(resolver, ({ findUnreadableManifest }) => findUnreadableManifest(manifest)).message
    );
  return manifest;
}

export function createResolver(options?: ResolverOptions): StandaloneResolver {
  const ignoredConfigs = new Map<string, IgnoredConfig>();
  const resolver = new Resolver({
    settings: createSettings({ ...options }),
    preserveSymlinks: Boolean(options?.preserveSymlinks),
    contentCache: new ContentCache(),
    lifetime: 'manual',
    onIgnoredConfig: (ignored) => void ignoredConfigs.set(ignored.problem, ignored)
  });
  let packageInfos = new PackageInfos(resolver.settings);

  function resolve(request: ResolveRequest): Resolution {
    const outcome = resolver.resolve(request);
    const problems = [...ignoredConfigs.values()];
    ignoredConfigs.clear();
    const isFatal = outcome.kind === 'unresolved' && outcome.cause.reason === 'fatal';
    const configLogs = isFatal
      ? []
      : problems.map((problem) => describe(resolver, ({ ignoredConfig }) => ignoredConfig(problem)));
    try {
      return withNotes(fieldsOf(resolver, request, outcome), [...configLogs, ...logsOf(resolver, outcome)]);
    } catch (error) {
      return withNotes(fieldsOf(resolver, request, fatalOutcome(error)), configLogs);
    }
  }

  return {
    resolve: (specifier, importer, how) => resolve(toRequest(specifier, importer, how?.isRequire)),
    explain(specifier, importer, how) {
      const request = toRequest(specifier, importer, how?.isRequire);
      return Object.assign(resolve(request), { steps: loadDiagnostics().describeSteps(resolver, request) });
    },
    findPackage(name, importer) {
      const request = toRequest(name, importer);
      return packageInfos.of(findManifest(resolver, request) ?? findManifest(resolver.variant(), request));
    },
    invalidate(file) {
      packageInfos = new PackageInfos(resolver.settings);
      if (file === undefined) resolver.view.forgetAll();
      else resolver.view.forget(toPath(file));
    }
  };
}
