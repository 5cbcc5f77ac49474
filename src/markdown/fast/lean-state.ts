import type { StateBlock, Token } from 'markdown-it';

type State = new (
  source: string,
  parser: StateBlock['md'],
  env: StateBlock['env'],
  tokens: Token[],
) => StateBlock;

/** markdown-it's block state, less its two dearest parts: a look at every character, and a heavy token class. */
export function leanState<Base extends State>(base: Base): Base {
  class Lean extends (base as State) {
    constructor(...[source, parser, env, tokens]: ConstructorParameters<State>) {
      super('', parser, env, tokens);
      this.src = source;
      [this.bMarks, this.eMarks, this.tShift, this.sCount, this.bsCount] = [[], [], [], [], []];
      for (let start = 0; start < source.length;) {
        let [at, column] = [start, 0];
        for (; source[at] === ' ' || source[at] === '\t'; at++)
          column += source[at] === ' ' ? 1 : 4 - (column % 4);
        if (at === source.length) break;
        const end = source.indexOf('\n', at);
        this.addLine(start, end === -1 ? source.length : end, at - start, column);
        start = end === -1 ? source.length : end + 1;
      }
      this.lineMax = this.bMarks.length;
      this.addLine(source.length, source.length, 0, 0);
    }

    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      if (nesting < 0) this.level--;
      const { level } = this;
      const token = {
        type,
        tag,
        nesting,
        level,
        map: null,
        attrs: null,
        children: null,
        content: '',
        markup: '',
        info: '',
        hidden: false,
      } as Token;
      if (nesting > 0) this.level++;
      this.tokens.push(token);
      return token;
    }

    private addLine(start: number, end: number, indent: number, column: number): void {
      this.bMarks.push(start);
      this.eMarks.push(end);
      this.tShift.push(indent);
      this.sCount.push(column);
      this.bsCount.push(0);
    }
  }
  return Lean as State as Base;
}
