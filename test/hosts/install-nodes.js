// install-nodes.js 18 20 24 windows
import { installNode } from './nodes.js';

for (const name of process.argv.slice(2)) installNode(name);
