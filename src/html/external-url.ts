/** A URL with a scheme or a host of its own. */
export const EXTERNAL = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;
