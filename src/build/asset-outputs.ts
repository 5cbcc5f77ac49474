import { TalcError } from '../diagnostics/problem.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { containerOf } from '../images/file-types.js';
import type { AssembledSite, Output } from './site.js';

const LFS_POINTER = 'version https://git-lfs.github.com/spec/v1\n';
const LARGEST_LFS_POINTER = 1024;

/** An output for each file that is copied into the site, less any GPS position. */
export function assetOutputs({ assets, config, files }: AssembledSite): Output[] {
  const { keepMetadata } = config.images;
  return [...assets].map(([path, source]) => ({
    path,
    source,
    kind: 'asset',
    key() {
      const stamp = files.stamp?.(source);
      return stamp && `${stamp} ${keepMetadata}`;
    },
    async read() {
      const bytes = readAsset(files, source);
      if (keepMetadata || !containerOf(bytes)) return bytes;
      return (await import('../images/position.js')).stripPosition(bytes);
    },
  }));
}

export function readAsset(files: ProjectFiles, file: string): Buffer {
  const bytes = files.read(file);
  if (!bytes) throw new TalcError({ file, message: 'was removed during the build', remedy: 'Build again.' });
  if (bytes.length < LARGEST_LFS_POINTER && bytes.toString('latin1').startsWith(LFS_POINTER)) {
    throw new TalcError({
      file,
      message: 'is a Git LFS pointer, and not the file itself',
      remedy:
        'Fetch it with: git lfs install --local && git lfs pull\nIn a workflow, give actions/checkout "lfs: true".',
    });
  }
  return bytes;
}
