import fs from 'node:fs';
import { expect, test } from 'vitest';
import { installed, link } from '../support/tree.js';
import { cook } from './cook.js';
import { runNode } from './programs.js';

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
  const packages = ['express', 'fastify', 'knex', 'pino'];
  const { at, hasAdvice } = await cook('A Node service', [...packages, '@node-rs'], { 'src/main.js': main });
  for (const name of packages) fs.unlinkSync(at(`node_modules/${name}`));
  const { level, ...values } = JSON.parse(await printed('dist/main.cjs'));
  expect([hasAdvice, level, ...Object.values(values)]).toEqual([
    false,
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
    'app/node_modules/ui': link('../../ui'),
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
  await cook('A monorepo', ['immer'], files, 'app');
  expect(await printed()).toBe('app ui true');
});
