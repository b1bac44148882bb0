import type { Outcome } from './outcome.js';

export interface Memo {
  outcome: Outcome;
  /** The file system's epoch, for an answer that a new file could change. */
  onlyInEpoch: number | undefined;
}

/** Answers by specifier. */
export class Memos {
  imports: Map<string, Memo> | undefined = undefined;
  requires: Map<string, Memo> | undefined = undefined;

  recall(specifier: string, isRequire: boolean, epoch: number): Outcome | undefined {
    const memo = (isRequire ? this.requires : this.imports)?.get(specifier);
    return memo !== undefined && (memo.onlyInEpoch ?? epoch) === epoch ? memo.outcome : undefined;
  }

  remember(specifier: string, isRequire: boolean, memo: Memo): void {
    (isRequire ? (this.requires ??= new Map()) : (this.imports ??= new Map())).set(specifier, memo);
  }
}
