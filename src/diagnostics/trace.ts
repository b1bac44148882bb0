import type { Step } from '../resolver/context.js';
import type { Outcome, ResolveRequest } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { type Finding, notice } from './fixes/finding.js';
import { printable, quote } from './fixes/text.js';

function describeStep(step: Step): string {
  switch (step.step) {
    case 'dedupe':
      return `dedupe: starting from ${step.path}`;
    case 'search':
      return `searched ${step.path}`;
    case 'manifest':
    case 'tsconfig':
      return `read ${step.path}`;
    case 'package-map':
      return `asked the package map ${step.path}`;
    case 'externals':
      return `\`externals\` covers ${quote(step.name)}`;
    case 'packages':
      return `applied the \`packages\` override for ${quote(step.name)}`;
    case 'jailed':
      return `skipped ${step.path}, which is outside the jail`;
    case 'probe':
      return `${step.exists ? 'found' : 'no file'} ${step.path}`;
    case 'entry':
      return `took the "${step.field}" field: ${quote(step.target)}`;
    case 'key': {
      const conditions =
        step.conditions.length > 0 ? `, condition ${step.conditions.map(quote).join(' > ')}` : '';
      const target = step.target === undefined ? 'no target' : quote(step.target);
      return `took the "${step.field}" key ${quote(step.key)}${conditions}: ${target}`;
    }
  }
}

function describeOutcome(outcome: Outcome): string {
  switch (outcome.kind) {
    case 'file':
      return `chose ${outcome.path}${outcome.suffix}`;
    case 'builtin':
      return `chose the built-in ${quote(outcome.id)}`;
    case 'external':
      return `left ${quote(outcome.id)} external, as ${outcome.option === 'externals' ? '`externals` covers it' : '`resolveOnly` does not list it'}`;
    case 'empty':
      return 'chose the empty module';
    case 'unresolved':
      return `unresolved (${outcome.code})`;
  }
}

export function describeSteps(resolver: Resolver, request: ResolveRequest): string[] {
  const { steps, outcome } = resolver.trace(request);
  const { options, unresolved } = resolver.settings;
  const opening = options.fs ? ['reading through the `fs` option'] : [];
  const closing =
    outcome.kind === 'unresolved' && unresolved === 'error'
      ? ["`unresolved` is 'error', so it must not stay external by accident"]
      : [];
  return [...opening, ...steps.map(describeStep), describeOutcome(outcome), ...closing].map(printable);
}

export function findSteps(resolver: Resolver, request: ResolveRequest): Finding {
  const { specifier, importer = resolver.settings.rootDir, isRequire } = request;
  const heading = `Resolving ${isRequire ? 'require' : 'import'} ${quote(specifier)} in ${importer}`;
  return { ...notice('TRACE', heading, ...describeSteps(resolver, request)), opensList: true };
}
