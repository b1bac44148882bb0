import fs from 'node:fs';
import { expect, test } from 'vitest';
import { installed, plantApp } from '../support/tree.js';
import { ADVICE, cook } from './cook.js';
import { runNode } from '../hosts/programs.js';

const printed = async (file = 'dist/main.mjs') => (await runNode([file])).stdout.trim();

test('a Node service runs with nothing installed but its native addon', async () => {
  const main = `import { xxh32 } from '@node-rs/xxhash';
    import express from 'express';
    import fastify from 'fastify';
    import knex from 'knex';
    import pino from 'pino';
    const server = fastify().get('/', () => ({ a: 1 }));
    const query = knex({ client: 'pg' })('users').where({ id: 1 }).toString();
    let driver;
    try { knex({ client: 'mysql', connection: {}, log: { error() {} } }); } catch (error) { driver = /Cannot find module 'mysql'/.test(error.message); }
    const pool = knex({ client: 'pg', connection: {} });
    server.inject('/').then(async ({ body }) => {
      await pool.destroy();
      pino({ base: null, timestamp: false }).info([typeof express().use(express.json()).listen, body, query, driver, typeof pool.client.driver.Client, xxh32('a')]);
    });`;
  const at = plantApp({ 'src/main.js': main });
  const packages = ['express@5', 'fastify@5', 'knex@3', 'pg@8', 'pino@10', '@node-rs/xxhash@1'];
  const [before, after] = (await cook('A Node service', { packages })).split(
    '[plugin node-resolve] These packages look for files'
  );
  expect(after).toMatch(/"knex" wants.*"pino" wants/s);
  expect(before + after).not.toMatch(ADVICE);
  for (const name of fs.readdirSync('node_modules'))
    if (name !== '@node-rs') at.remove(`node_modules/${name}`);
  const { level, ...values } = JSON.parse(await printed('dist/main.cjs'));
  expect([level, ...Object.values(values)]).toEqual([
    30,
    'function',
    '{"a":1}',
    'select * from "users" where "id" = 1',
    true,
    'function',
    1426945110
  ]);
});

test("a monorepo's packages keep their aliases and share a peer", async () => {
  const config = { compilerOptions: { allowJs: true, paths: { '@/*': ['./src/*'] } } };
  const files = {
    'app/tsconfig.json': config,
    'app/src/main.js':
      "import { Immer } from 'immer'; import * as ui from 'ui'; import name from '@/name'; console.log(name, ui.name, Immer === ui.Immer);",
    'app/src/name.js': "export default 'app';",
    'app/package.json': { dependencies: { ui: 'file:../ui' } },
    ...installed(
      'ui',
      { exports: './src/index.js' },
      {
        'tsconfig.json': config,
        'src/index.js': "export { Immer } from 'immer'; export { default as name } from '@/name';",
        'src/name.js': "export default 'ui';"
      },
      '.'
    )
  };
  process.chdir(plantApp(files)('app'));
  expect(await cook('A monorepo', { packages: ['immer@11'] })).not.toMatch(ADVICE);
  expect(await printed()).toBe('app ui true');
});
