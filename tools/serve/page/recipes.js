// A question as the command, or the Python, that gives the same table. Its values may come from documents,
// so each is quoted as one word or one string, whatever it holds.

const CONTROL = /[\p{Cc}\p{Zl}\p{Zp}]/gu;

const escapedControls = text =>
  text.replace(CONTROL, character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** A pasted control character would drive the terminal, so it is written as an escape. */
function shellWord(text) {
  if (/^[\w./,:@+-][\w./,:@+=-]*$/.test(text)) return text;
  if (text.search(CONTROL) >= 0) return `$'${escapedControls(text.replace(/[\\']/g, '\\$&'))}'`;
  return `'${text.replace(/'/g, "'\\''")}'`;
}

const pythonString = text => escapedControls(JSON.stringify(text));

const given = options =>
  Object.entries(options).filter(([, value]) => value && !(Array.isArray(value) && value.length === 0));

export function commandFor(index, name, {q, ...options}) {
  const words = given(options).flatMap(([option, value]) => [value].flat()
    .map(each => (each === true ? `--${option}` : `--${option} ${shellWord(String(each))}`)));
  const subject = [index, q].map(shellWord).join(' ');
  // Only after `--` may an argument look like an option.
  const parts = [index, q].some(word => word.startsWith('-')) ?
    [...words, '--format csv', `-- ${subject}`] : [subject, ...words, '--format csv'];
  return `xylem ${name} ${parts.join(' \\\n  ')}`;
}

export function pythonFor(index, name, {q, ...options}) {
  const literal = value => {
    if (Array.isArray(value)) return `[${value.map(pythonString).join(', ')}]`;
    if (value === true) return 'True';
    return typeof value === 'number' ? String(value) : pythonString(value);
  };
  const keywords =
    given(options).map(([option, value]) => `${option === 'in' ? 'in_' : option}=${literal(value)}`);
  return `import xylem\n\ntable = xylem.open(${pythonString(index)}).${name}(\n` +
    `${[pythonString(q), ...keywords].map(line => `    ${line},\n`).join('')})\nframe = table.to_pandas()`;
}
