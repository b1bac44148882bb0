import { expect, test } from 'vitest';
import { plantApp } from '../support/tree.js';
import { openInChromium } from '../system/chromium.js';
import { ADVICE, cook } from './cook.js';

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
  const at = plantApp({
    'src/main.js': MAIN,
    'index.html':
      '<meta charset="utf-8"><body><script>onerror = (text) => (document.body.textContent = text);</script><script src="dist/main.js"></script>'
  });
  const packages = [
    'bip39@3',
    'csv-parse@7',
    'readable-stream3@npm:readable-stream@3',
    'simple-peer@9',
    'xml2js@0.6'
  ];
  expect(await cook('A browser app', { packages })).not.toMatch(ADVICE);
  expect(await openInChromium(`file://${at('index.html')}`)).toContain('<body>xml 1+2 about64 flows peer');
});
