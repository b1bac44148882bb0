import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Importer, Resolution, ResolverOptions, StandaloneResolver } from '../../types/api.cjs';
import { loadExplain } from '../lazy.js';
import { createSettings } from '../options/settings.js';
import { optionError } from '../options/validate.js';
import type { Layout } from '../resolver/layout.js';
import type { Node } from '../resolver/outcome.js';
import { type Question, Resolver } from '../resolver/resolver.js';
import { findPackage } from './find-package.js';

type Format = Extract<Resolution, { kind: 'file' }>['format'];

const FORMATS: Readonly<Record<string, Format>> = { '.mjs': 'module', '.cjs': 'commonjs', '.json': 'json' };

/** Node's ESM_FILE_FORMAT, short of reading the file. */
function formatOf(layout: Layout, file: Node): Format {
  const extension = path.extname(file.name);
  if (extension !== '.js' && extension !== '') return FORMATS[extension];
  return layout.scopeOf(file.parent as Node)?.json.type === 'module' ? 'module' : 'commonjs';
}

function toPath(location: Importer): string {
  if (typeof location === 'string' && !location.startsWith('file:')) return location;
  return fileURLToPath(location);
}

function toQuestion(specifier: string, importer: Importer | undefined, isRequire?: boolean): Question {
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

function resolve(resolver: Resolver, question: Question): Resolution {
  const outcome = resolver.resolve(
    question.specifier,
    question.importer,
    question.isRequire,
    question.isEntry
  );
  switch (outcome.kind) {
    case 'file': {
      const { layout } = resolver;
      const format = formatOf(layout, layout.canonical(outcome.found.node));
      return {
        kind: 'file',
        path: outcome.path,
        suffix: outcome.suffix,
        sideEffects: outcome.sideEffects,
        format
      };
    }
    case 'unresolved': {
      const { message } = loadExplain().explainFailure(resolver, question, outcome);
      return { kind: 'unresolved', code: outcome.code, message };
    }
    case 'empty':
      return { kind: 'empty' };
    default:
      return { kind: outcome.kind, id: outcome.id };
  }
}

export function createResolver(options?: ResolverOptions): StandaloneResolver {
  const resolver = new Resolver(createSettings({ ...options }), Boolean(options?.preserveSymlinks));
  return {
    resolve: (specifier, importer, how) => resolve(resolver, toQuestion(specifier, importer, how?.isRequire)),
    explain(specifier, importer, how) {
      const question = toQuestion(specifier, importer, how?.isRequire);
      return { ...resolve(resolver, question), steps: loadExplain().describeSteps(resolver, question) };
    },
    findPackage(name, importer) {
      const question = toQuestion(name, importer);
      return findPackage(resolver, question) ?? findPackage(resolver.uncached(), question);
    },
    invalidate(file) {
      if (file === undefined) resolver.forgetAll();
      else resolver.forget(toPath(file));
    }
  };
}
