import fs from 'node:fs';
import path from 'node:path';
import { write } from '../../test/support/tree.js';

const fromEach = (names, sourceOf) =>
  names.map((name) => `import ${name} from '${sourceOf(name)}';`).join('\n');
const RENDER = `import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server.edge';
const show = (...parts) => parts.forEach((part) => console.log(renderToStaticMarkup(createElement(part))));`;

function plantIcons(folder) {
  const names = Array.from({ length: 5000 }, (_, index) => `Icon${index}`);
  const files = {
    'package.json': JSON.stringify({ name: 'icons', sideEffects: false }),
    'index.js': names.map((name) => `export { default as ${name} } from './${name}.js';`).join('\n'),
    'create.js': 'export default (name, shapes) => () => ({ name, shapes });',
    ...Object.fromEntries(
      names.map((name, index) => [
        `${name}.js`,
        `import create from './create.js';\nexport default create('${name}', [['path', { d: 'M${index} 12l2 2l4 -4' }]]);`
      ])
    )
  };
  write(folder, files);
}

const WIDGETS =
  'Alert Avatar Badge Breadcrumb Button Card Checkbox DatePicker Descriptions Divider Drawer Empty Flex Form Input InputNumber Layout Menu Modal Pagination Progress Radio Result Select Space Spin Steps Switch Table Tabs Tag Upload';
const ICONS =
  'Home User Setting Search Plus Delete Edit Download Upload Bell Mail Lock File Folder Star Team';

/** 30 lazy pages of 10 components each, which between them use half of antd. */
function plantAdminApp(folder) {
  const pick = (names, index) => names.split(' ')[index % names.split(' ').length];
  const files = {};
  const pages = Array.from({ length: 30 }, (_, page) => {
    const parts = Array.from({ length: 10 }, (_, part) => page * 10 + part);
    for (const index of parts) {
      const [widget, icon] = [pick(WIDGETS, index), `${pick(ICONS, index)}Outlined`];
      const [date, list] = [
        pick('addDays addMonths subDays subWeeks', index),
        pick('groupBy sortBy uniqBy keyBy', index)
      ];
      const fields = Array.from(
        { length: 12 },
        (_, field) =>
          `h('label', { key: ${field}, onClick: () => setRows([...rows, { id: ${field} }]) }, 'Field ${index}.${field}')`
      );
      files[`part${index}.js`] = `import { createElement as h, useState } from 'react';
import { ${widget} } from 'antd';
import { ${icon} } from '@ant-design/icons';
import { ${date}, format } from 'date-fns';
import { ${list} } from 'lodash-es';
export function Part${index}() {
  const [rows, setRows] = useState([]);
  const title = format(${date}(new Date(2020, 1, 1), ${index}), 'PP') + Object.keys(${list}(rows, 'id'));
  return h('section', { title }, h(${icon}), h('div', null, h(${widget})), ${fields.join(',\n    ')});
}`;
    }
    files[`page${page}.js`] = `import { createElement as h } from 'react';
${parts.map((index) => `import { Part${index} } from './part${index}.js';`).join('\n')}
export default () => h('main', null, ${parts.map((index) => `h(Part${index})`)});`;
    return `() => import('./page${page}.js')`;
  });
  write(folder, { ...files, 'index.js': `export const pages = [${pages}];` });
}

/** `direct` is the same import, written straight to each file. */
export const APPS = {
  'an admin app': {
    imports: "import { pages } from './admin/index.js';",
    body: `${RENDER} for (const load of pages) show((await load()).default);`
  },
  '5,000 icons': {
    imports: "import { Icon1, Icon2000, Icon4999 } from 'icons';",
    body: 'console.log(Icon1(), Icon2000(), Icon4999());'
  },
  '@tabler/icons-react': {
    imports: "import { IconHome, IconSun, IconUser } from '@tabler/icons-react';",
    body: `${RENDER} show(IconHome, IconSun, IconUser);`
  },
  'lucide-react': {
    imports: "import { House, Sun, User } from 'lucide-react';",
    body: `${RENDER} show(House, Sun, User);`
  },
  'antd and its icons': {
    imports: "import { Button, Tag } from 'antd'; import { HomeOutlined } from '@ant-design/icons';",
    body: `${RENDER} show(Button, Tag, HomeOutlined);`
  },
  '@mui/material': {
    imports: "import { Button, Chip } from '@mui/material';",
    body: `${RENDER} show(Button, Chip);`
  },
  'date-fns': {
    imports: "import { addDays, format, parseISO } from 'date-fns'; import { de } from 'date-fns/locale';",
    direct: ['addDays', 'format', 'parseISO', 'locale/de']
      .map((file) => `import { ${path.basename(file)} } from 'date-fns/${file}';`)
      .join('\n'),
    body: "console.log(format(addDays(parseISO('2020-02-28'), 2), 'PPPP', { locale: de }));"
  },
  'lodash-es': {
    imports: "import { chunk, groupBy, merge } from 'lodash-es';",
    direct: fromEach(['chunk', 'groupBy', 'merge'], (name) => `lodash-es/${name}.js`),
    body: 'console.log(chunk([1, 2, 3], 2), groupBy([1.1, 1.2], Math.floor), merge({ a: [1] }, { a: [, 2] }));'
  },
  ramda: {
    imports: "import { filter, map, pipe } from 'ramda';",
    direct: fromEach(['filter', 'map', 'pipe'], (name) => `ramda/es/${name}`),
    body: 'console.log(pipe(filter((n) => n > 1), map((n) => n * 2))([1, 2, 3]));'
  },
  rxjs: {
    imports: "import { filter, map, of } from 'rxjs';",
    body: 'of(1, 2, 3).pipe(filter((n) => n > 1), map((n) => n * 2)).subscribe(console.log);'
  },
  d3: {
    imports: "import * as d3 from 'd3';",
    body: 'console.log(d3.scaleLinear([0, d3.max([1, 4])], [0, 8])(2), typeof d3.select);'
  },
  'core-js': { imports: "import 'core-js/stable';", body: 'console.log([1].at(0));', skipsNothing: true },
  three: {
    imports: "import * as three from 'three/src/Three.js';",
    body: 'console.log(Object.keys(three).length);',
    skipsNothing: true
  }
};

export const FOLDER = path.join(import.meta.dirname, '.cache');
export const entryOf = (app, style) => path.join(FOLDER, `${app.replace(/\W+/g, '-')}.${style}.js`);

export function plantApps() {
  plantIcons(path.join(FOLDER, 'node_modules/icons'));
  plantAdminApp(path.join(FOLDER, 'admin'));
  for (const [app, { body, ...styles }] of Object.entries(APPS))
    for (const style of ['imports', 'direct'])
      if (styles[style]) fs.writeFileSync(entryOf(app, style), `${styles[style]}\n${body}\n`);
}
