export { build, defineConfig, loadConfig, TalcError } from './bundle.js';
