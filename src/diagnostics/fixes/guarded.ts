import { channel } from 'node:diagnostics_channel';

/** Trouble in loading or working out advice must not fail a user's build. The tests listen on this channel, and do fail. */
export function guarded<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    channel('node-resolve:diagnostic-error').publish(error);
    return undefined;
  }
}
