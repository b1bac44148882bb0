import * as vite7 from 'vite7';
import * as vite8 from 'vite8';
import { onTestFinished } from 'vitest';

export const VITES = [
  { version: 7, vite: vite7 },
  { version: 8, vite: vite8 }
];

function configFor(plugins, more, logs) {
  const note = (message) => void logs?.push(message);
  const customLogger = {
    info: note,
    warn: note,
    warnOnce: note,
    error: note,
    clearScreen() {},
    hasErrorLogged: () => false
  };
  return {
    root: process.cwd(),
    configFile: false,
    logLevel: logs ? 'info' : 'warn',
    customLogger,
    plugins,
    ...more
  };
}

/** Vite sets NODE_ENV, and then takes it for the user's choice. */
const resetMode = () => delete process.env.NODE_ENV;

export async function viteOutput(vite, plugins, { ssr, logs, build: moreBuild, ...more } = {}) {
  resetMode();
  const build = {
    write: false,
    minify: false,
    modulePreload: false,
    ssr: ssr && 'src/main.js',
    ...moreBuild
  };
  const [{ output }] = [await vite.build(configFor(plugins, { build, ...more }, logs))].flat();
  return output;
}

export const viteBuild = async (...args) =>
  (await viteOutput(...args)).map(({ code, source }) => code ?? source).join('\n');

export async function viteServe(vite, plugins, { logs, ...more } = {}) {
  resetMode();
  const server = await vite.createServer(
    configFor(plugins, { server: { host: '127.0.0.1', port: 0 }, ...more }, logs)
  );
  await server.listen();
  onTestFinished(() => server.close());
  const [origin] = server.resolvedUrls.local;

  /** The text of a module and of all that it imports, as a browser would fetch them. */
  async function crawl(start = '/src/main.js') {
    const urls = new Set([new URL(start, origin).href]);
    let text = '';
    for (const url of urls) {
      const response = await fetch(url);
      const code = response.ok
        ? (await response.text()).replace(/\/\/# sourceMappingURL.*/, '')
        : `HTTP ${response.status}`;
      text += `// ${url}\n${code}\n`;
      for (const [, next] of code.matchAll(/(?:from|import) ["']([./][^"']+)/g))
        if (!next.includes('vite/') || next.includes('.vite/')) urls.add(new URL(next, url).href);
    }
    return text;
  }
  return { server, origin, crawl };
}

export const PAGE = { 'index.html': '<body><script type="module" src="/src/main.js"></script></body>' };
