// The lexer reads JavaScript only. An outline is the part of any other text that it can read.
const STRING_OR_COMMENT =
  /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|(`(?:\\.|[^`\\])*`)|\/\/.*|\/\*[^]*?\*\//g;
const SOURCE = String.raw`(?:"[^"\n]*"|'[^'\n]*')(?:\s*(?:with|assert)\s*\{[^{}]*\})?`;
const CLAUSE = String.raw`(?:import|export)\b[^;'"(){}=<]{0,200}?(?:\{[^{}]*\}\s*)?(?:from\s*)?${SOURCE}|export\s*(?:type\s*)?\{[^{}]*\}`;
const DECLARATION = String.raw`export\s+(?:default\b|(?:(?:abstract|async|declare|const(?=\s+enum\b))\s+)*(?:const|let|var|class|enum|interface|namespace|type|function)\b[\s*]*(?<name>[\p{ID_Start}$_][\p{ID_Continue}$]*))`;
const STATEMENT = new RegExp(
  String.raw`(?<=(?:^|[;}>])[ \t]*)(?:(?<declaration>${DECLARATION})|${CLAUSE})`,
  'gmu'
);
const DYNAMIC_IMPORT = /\bimport\(\s*(?:"[^"\n]*"|'[^'\n]*')\s*\)/g;
const ONLY_TYPES = /^(?:import|export)\s+type\s*(?:[{*]|(?!from\s*["'])[\w$])/;
const TYPE_IN_LIST = /(?<=[{,]\s*)type\s+(?!as\s+[\w$]+\s*[,}])[\w$]+(?:\s+as\s+[\w$]+)?\s*,?/g;

export function withoutComments(code: string): string {
  return code.replace(
    STRING_OR_COMMENT,
    (_all, string?: string, template?: string) => string ?? (template ? '``' : ' ')
  );
}

/** The imports and exports of TypeScript, JSX or a component file as JavaScript, and what the text has besides. */
export function outlineOf(text: string): { outline: string; rest: string } {
  const code = withoutComments(text);
  const statements: string[] = [];
  const rest = code.replace(STATEMENT, (statement: string, declaration?: string, name?: string) => {
    if (declaration !== undefined) statements.push(name ? `export let ${name}` : 'export default 0');
    else if (!ONLY_TYPES.test(statement)) statements.push(statement.replace(TYPE_IN_LIST, ''));
    return declaration ?? '';
  });
  return { outline: [...statements, ...(code.match(DYNAMIC_IMPORT) ?? [])].join(';\n'), rest };
}
