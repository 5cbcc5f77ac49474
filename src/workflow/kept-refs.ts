import type { Refs } from '../git/refs.js';

/**
 * Why a commit is kept under `refs/talc/`: it was discarded, it was squashed into the base branch, `--prefer`
 * overruled some of its lines, or it holds the marked conflicts of the base branch.
 */
export type KeptKind = 'discarded' | 'published' | 'overruled' | 'conflict';

export interface KeptRef {
  ref: string;
  name: string;
  commit: string;
  /** 0 if the name does not tell. */
  time: number;
}

/** A discarded ref has the time in its name too, by which `restore` finds the last one. */
export function keptRefName(kind: KeptKind, name: string, commit: string, now: number): string {
  return `refs/talc/${kind}/${name}/${kind === 'discarded' ? `${now}-` : ''}${commit.slice(0, 8)}`;
}

export function keptRefs({ kept }: Refs, kind: KeptKind): KeptRef[] {
  const prefix = `refs/talc/${kind}/`;
  return [...kept]
    .filter(([ref]) => ref.startsWith(prefix))
    .map(([ref, commit]) => ({
      ref,
      name: ref.slice(prefix.length, ref.lastIndexOf('/')),
      commit,
      time: Number(/\/(\d+)-\w+$/.exec(ref)?.[1] ?? 0),
    }));
}
