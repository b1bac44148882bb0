import { transformSync } from 'esbuild';

const compiled = new Map();

/** Compiles TypeScript and JSX, file by file. */
export const typescript = {
  name: 'typescript',
  transform(code, id) {
    if (!/^[^\0]*\.(?:tsx?|jsx)$/.test(id)) return null;
    if (!compiled.has(code)) compiled.set(code, transformSync(code, { loader: 'tsx' }).code);
    return compiled.get(code);
  }
};
