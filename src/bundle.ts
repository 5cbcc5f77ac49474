// The one entry that ncc bundles. The launchers in dist/ each take their part, and load nothing else.
export { build, defineConfig, loadConfig, TalcError } from './index.js';

interface Program {
  main(): unknown;
}

export const programs: Record<string, () => Promise<Program>> = {
  cli: () => import('./cli/main.js'),
  action: () => import('./action/main.js'),
  worker: () => import('./build/worker.js'),
};
