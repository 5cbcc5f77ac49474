import { serveTasks } from '../threads/task.js';

/** A worker thread's entry, with the tasks that it knows. Each is loaded when it is first asked for. */
export function main(): void {
  serveTasks({
    markdown: async () => (await import('./render/markdown-task.js')).markdownTask,
    warmCache: async () => (await import('./warm-cache/warm-cache-task.js')).warmCacheTask,
    writeFiles: async () => (await import('./file-writer/write-files-task.js')).writeFilesTask,
    variants: async () => (await import('../images/make-variants.js')).variantsTask,
    oneVariant: async () => (await import('../images/make-variants.js')).oneVariantTask,
    card: async () => (await import('../images/cards/draw-card.js')).cardTask,
  });
}
