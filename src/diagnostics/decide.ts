// Runs the rules that are due over the facts of a build.
import type { PluginContext } from 'rollup';
import type { Resolver } from '../resolver/resolver.js';
import { collectFacts, type Facts, type Signs } from './facts/facts.js';
import { decidePlatform } from './facts/platform.js';
import type { Finding } from './fixes/finding.js';
import { guarded } from './fixes/guarded.js';
import { type Runtime, Verifier } from './fixes/verifier.js';
import type { RuleRow } from './rule-table.js';

/** One for each build. */
export class Decider {
  /** They keep folder listings and diagnoses from one warning to the next. */
  private readonly verifiers: Map<string, Verifier> = new Map();

  decide(context: PluginContext, signs: Signs, resolver: Resolver, rules: readonly RuleRow[]): Finding[] {
    const facts = collectFacts(context, signs, resolver);
    const runtime = decidePlatform(facts);
    const verifier = this.verifierFor(facts, runtime);
    return rules.flatMap(({ load, isEnforced }) => {
      const run = (): readonly Finding[] =>
        load().find(facts, verifier, (other) => this.verifierFor(facts, other));
      return isEnforced ? run() : (guarded(run) ?? []);
    });
  }

  private verifierFor(
    { host, observations: { packageImports }, resolver, when }: Facts,
    runtime: Runtime | undefined
  ): Verifier {
    // What was found at the end still holds for the output, unless that has Vite's conditions.
    const key = JSON.stringify([when === 'output' && !host.isVite ? 'end' : when, runtime]);
    const verifier = this.verifiers.get(key) ?? new Verifier(resolver, { host, runtime, packageImports });
    this.verifiers.set(key, verifier);
    return verifier;
  }
}
