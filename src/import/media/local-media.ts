import type { ExportFile } from '../source/open-export.js';
import { decodePercents, parseUrl } from '../urls.js';

const segmentsOf = (path: string): string[] => path.normalize().split('/').filter(Boolean).reverse();

/** Finds the file for a URL among the files of the export and of `--media`, by the end of its path. */
export function indexLocalMedia(files: ExportFile[]): (url: string) => ExportFile | undefined {
  const byName = new Map<string, ExportFile[]>();
  for (const file of files) {
    const [name = ''] = segmentsOf(file.name);
    if (!byName.get(name)?.push(file)) byName.set(name, [file]);
  }
  return (url) => {
    const wanted = segmentsOf(decodePercents(parseUrl(url)?.pathname ?? ''));
    const ranked = (byName.get(wanted[0] ?? '') ?? [])
      .map((file) => ({ file, shared: sharedEnd(segmentsOf(file.name), wanted) }))
      .sort((a, b) => b.shared - a.shared);
    const [best, next] = ranked;
    return best && best.shared > (next?.shared ?? 0) ? best.file : undefined;
  };
}

/** Uploads are filed by year and month, and `image.png` of another month is another image. */
function sharedEnd(path: string[], wanted: string[]): number {
  const differs = path.findIndex((segment, index) => segment !== wanted[index]);
  if (differs === -1) return path.length;
  return /^\d+$/.test(path[differs] ?? '') ? 0 : differs;
}
