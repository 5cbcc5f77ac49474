const UNSURE = new Error('left to remark');

/** Gives up on the fast road: remark might read this differently. */
export function unsure(): never {
  throw UNSURE;
}

export function unlessUnsure<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error === UNSURE) return undefined;
    throw error;
  }
}
