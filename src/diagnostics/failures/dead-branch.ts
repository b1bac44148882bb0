// A condition that leads to a file which the package lacks, as `"development": "./src/index.ts"` often does.
import { toList } from '../../options/preferences.js';
import { isJsonObject } from '../../package/json.js';
import { subpathMapOf } from '../../package/manifest.js';
import { leavesOf } from '../../package/map-leaves.js';
import type { MissingTargetCause, ResolveRequest } from '../../resolver/outcome.js';
import { type Diagnosis, option } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

const FORMATS = ['import', 'require', 'module'];

function without(value: unknown, condition: string): unknown {
  if (Array.isArray(value)) return value.map((item) => without(item, condition));
  if (!isJsonObject(value)) return value;
  const rest = Object.entries(value).flatMap(([key, inner]) =>
    key === condition || key.startsWith('types') ? [] : [[key, without(inner, condition)] as const]
  );
  return rest.length === 1 && rest[0]?.[0] === 'default' ? rest[0][1] : Object.fromEntries(rest);
}

function describeWhyOn({ settings }: Verifier, { manifest }: MissingTargetCause, condition: string): string {
  const { options, isInVite } = settings;
  if (FORMATS.includes(condition))
    return condition === 'module' ? 'is always on' : `is on for every ${condition}`;
  if (toList(manifest.preferences?.override.exportConditions).includes(condition))
    return '`packages` has switched on';
  if (toList(options.exportConditions).includes(condition)) return '`exportConditions` has switched on';
  const isMode = condition === 'development' || condition === 'production';
  if (isInVite)
    return isMode ? `Vite switches on in ${condition}` : "Vite's `resolve.conditions` has switched on";
  if (isMode)
    return `is on because NODE_ENV is ${process.env.NODE_ENV ? quote(process.env.NODE_ENV) : 'unset'}`;
  if (condition === options.platform) return '`platform` has switched on';
  return condition === 'browser'
    ? '`browser` has switched on'
    : "your tsconfig's `customConditions` has switched on";
}

export function diagnoseDeadBranch(
  verifier: Verifier,
  request: ResolveRequest,
  cause: MissingTargetCause
): Omit<Diagnosis, 'cause'> | undefined {
  const { manifest, field, key } = cause;
  const name = verifier.nameOf(manifest);
  if (name === undefined || key === undefined || (field !== 'exports' && field !== 'imports'))
    return undefined;
  const step = verifier.resolver
    .trace(request)
    .steps.findLast((other) => other.step === 'key' && other.key === key);
  const value = subpathMapOf(manifest, field).entries[key];
  const taken = step?.step === 'key' && leavesOf(value).length > 1 ? step.conditions : [];
  // A workspace package that lacks the file of a format only needs building.
  const suspects = [
    ...taken.filter((condition) => condition !== 'default' && !FORMATS.includes(condition)),
    ...taken.filter((condition) => FORMATS.includes(condition) && verifier.isInstalled(manifest))
  ];
  for (const condition of suspects) {
    const fix = option('packages', {
      [name]: { manifest: { [field]: { [key]: without(value, condition) } } }
    });
    const outcome = verifier.outcomeAfter(request, fix);
    if (outcome?.kind !== 'file' || verifier.verified(request, [fix]).length === 0) continue;
    return {
      notes: [
        `It took the condition ${quote(condition)}, which ${describeWhyOn(verifier, cause, condition)}. Without that, it gives ${outcome.path}.`
      ],
      fixes: [fix]
    };
  }
  return undefined;
}
