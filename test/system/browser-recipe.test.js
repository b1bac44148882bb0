import { expect, test } from 'vitest';
import { cook } from '../hosts/cook.js';
import { recipe } from '../hosts/programs.js';
import { openInChromium } from './chromium.js';

const MAIN = `import { entropyToMnemonic, mnemonicToSeedSync } from 'bip39';
  import { parse } from 'csv-parse';
  import { PassThrough } from 'readable-stream3';
  import Peer from 'simple-peer';
  import { parseStringPromise } from 'xml2js';
  const words = entropyToMnemonic('00'.repeat(16));
  Promise.all([
    parseStringPromise('<a>xml</a>').then(({ a }) => a),
    new Promise((resolve) => parse('1,2\\n', (error, rows) => resolve(rows[0].join('+')))),
    words.split(' ').at(-1) + mnemonicToSeedSync(words).length,
    new Promise((resolve) => new PassThrough().on('data', resolve).end('flows')),
    new Peer({ config: { iceServers: [] } }).destroy()?.constructor.name ?? 'peer'
  ]).then((results) => (document.body.textContent = results.join(' ')), (error) => (document.body.textContent = error));`;

test('a browser app runs five packages that expect Node', async () => {
  const polyfills = recipe('A browser app', 'sh').trim().split(' ').slice(3);
  const { at, hasAdvice } = await cook(
    'A browser app',
    [...polyfills, 'bip39', 'csv-parse', 'readable-stream3', 'simple-peer', 'xml2js'],
    {
      'src/main.js': MAIN,
      'index.html':
        '<meta charset="utf-8"><body><script>onerror = (text) => (document.body.textContent = text);</script><script src="dist/main.js"></script>'
    }
  );
  expect(hasAdvice).toBe(false);
  expect(await openInChromium(`file://${at('index.html')}`)).toContain('<body>xml 1+2 about64 flows peer');
});
