import Module from 'node:module';
import path from 'node:path';

interface PnpApi {
  resolveToUnqualified(
    request: string,
    issuer: string,
    options: { considerBuiltins: boolean }
  ): string | null;
}

type PnpModule = typeof Module & { findPnpApi?(location: string): PnpApi | null };

export const HAS_PNP: boolean = Boolean(process.versions.pnp);

/** Asks Yarn where a package is. Undefined means that Plug'n'Play does not govern the folder. */
export function locateWithPnp(
  name: string,
  folder: string
): { location: string } | { refusal: string } | undefined {
  const issuer = folder + path.sep;
  try {
    const api = (Module as PnpModule).findPnpApi?.(issuer);
    // Asking for the manifest keeps Yarn from resolving an entry file in folders that it ignores.
    const manifest = api?.resolveToUnqualified(`${name}/package.json`, issuer, { considerBuiltins: false });
    return manifest ? { location: path.dirname(manifest) } : undefined;
  } catch (error) {
    return { refusal: (error as Error).message.split('\n\n')[0] ?? '' };
  }
}
