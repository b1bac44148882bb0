import type { Outcome } from '../outcome.js';

/** An answer that a new file could change, so that it holds for one epoch of the file system. */
interface Perishable {
  kind: 'perishable';
  outcome: Outcome;
  epoch: number;
}

/** Answers by specifier. */
export class Memos {
  private imports: Map<string, Outcome | Perishable> | undefined = undefined;
  private requires: Map<string, Outcome | Perishable> | undefined = undefined;

  recall(specifier: string, isRequire: boolean, epoch: number): Outcome | undefined {
    const memo = (isRequire ? this.requires : this.imports)?.get(specifier);
    if (memo?.kind !== 'perishable') return memo;
    return memo.epoch === epoch ? memo.outcome : undefined;
  }

  remember(specifier: string, isRequire: boolean, outcome: Outcome, onlyInEpoch: number | undefined): void {
    const memos = isRequire ? (this.requires ??= new Map()) : (this.imports ??= new Map());
    memos.set(
      specifier,
      onlyInEpoch === undefined ? outcome : { kind: 'perishable', outcome, epoch: onlyInEpoch }
    );
  }
}
