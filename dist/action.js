import { programs } from './bundle.js';

await (await programs.action()).main();
