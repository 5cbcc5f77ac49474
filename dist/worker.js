import { programs } from './bundle.js';

await (await programs.worker()).main();
