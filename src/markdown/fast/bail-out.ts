const BAIL_OUT = new Error('left to remark');

/** Leaves the text to remark. It is for what no spec settles, so that remark's reading is the only reference. */
export function bailOut(): never {
  throw BAIL_OUT;
}

export function unlessBailedOut<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error === BAIL_OUT) return undefined;
    throw error;
  }
}
