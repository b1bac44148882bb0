import fs from 'node:fs';

/**
 * Counts time in asynchronous disk calls, the unit in which other plugins and Rollup's own loading make progress.
 * One call is under way for all who wait, and it depends on no module, so a wait always ends.
 */
export class DiskClock {
  private now: number = 0;
  private readonly alarms: Map<number, (() => void)[]> = new Map();

  wait(ticks: number): Promise<void> {
    return new Promise((resolve) => {
      if (this.alarms.size === 0) this.tick();
      const due = this.now + ticks;
      const others = this.alarms.get(due);
      if (others === undefined) this.alarms.set(due, [resolve]);
      else others.push(resolve);
    });
  }

  private tick(): void {
    const advance = (): void => {
      const due = this.alarms.get(++this.now) ?? [];
      this.alarms.delete(this.now);
      if (this.alarms.size > 0) this.tick();
      for (const resolve of due) resolve();
    };
    // A promise, since `node --permission` calls a callback at once, before the alarm is set.
    fs.promises.access('.').then(advance, advance);
  }
}
