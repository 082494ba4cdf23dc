// Builds the page. Data only ever becomes text nodes and attribute values, so it cannot become markup.

/** h('a.name', {href}, 'text', ...). An attribute or a child that is false, null or undefined is left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  if (classes.length > 0) element.className = classes.join(' ');
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (isPresent(value)) element.setAttribute(name, value);
  }
  element.append(...children.flat(2).filter(isPresent));
  return element;
}

const isPresent = value => value !== false && value !== null && value !== undefined;

export const number = value => value.toLocaleString('en');
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
export const squeezed = text => text.replace(/\s+/g, ' ').trim();
export const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);
export const shortened = (text, most) => (text.length > most ? `${text.slice(0, most).trimEnd()}…` : text);

/** The day of a commit, with its time in the tooltip. */
export const day = time => h('time', {datetime: time, title: time.replace('T', ' ').replace('Z', ' UTC')},
  time.slice(0, 10));

/** Tells a screen reader. */
export function announce(text) {
  document.querySelector('#announcement').textContent = text;
}

export function size(bytes) {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  return `${(bytes / 1000 ** power).toFixed(power > 0 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** A syntax error has two more lines: the query, and a caret under the place. */
export function problem(error) {
  const [cause, query, caret] = error.message.split('\n');
  return h('div.problem', {role: 'alert'}, h('p', {}, capitalised(cause)),
    Boolean(caret) && withCaret(query, caret));
}

/** The server counts terminal columns, which fonts do not keep to, so the text itself spaces the caret. */
function withCaret(query, caret) {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3fffd}]/u;
  let before = '';
  let column = 0;
  for (const character of query) {
    if (column >= caret.indexOf('^')) break;
    before += character;
    column += wide.test(character) ? 2 : Number(!/[\u0300-\u036f]/.test(character));
  }
  return h('pre', {}, query, '\n', h('span.unseen', {}, before), h('b.caret', {}, '^'));
}

/** A button that runs `work`, one run at a time, and shows why if that fails. */
export function action(selector, text, work) {
  const button = h(selector, {type: 'button'}, text);
  let failure = null;
  button.addEventListener('click', async () => {
    if (button.hasAttribute('aria-disabled')) return;
    // `disabled` would take the focus away.
    button.setAttribute('aria-disabled', 'true');
    if (failure) failure.remove();
    await work(button).catch(error => button.after(failure = problem(error)));
    button.removeAttribute('aria-disabled');
  });
  return button;
}

export const loader = (text, work) => action('button.more', text, work);

export function select(name, options, chosen) {
  return h('select', {name},
    options.map(([value, text]) => h('option', {value, selected: String(value) === String(chosen)}, text)));
}

/** An element that is a cell already stays one. */
const asCell = (tag, attributes, cell) => (cell && cell.localName === tag ? cell : h(tag, attributes, cell));

export const tableRow = cells => h('tr', {}, cells.map(cell => asCell('td', {}, cell)));

/** `body` is a tbody. */
export function table(headings, body) {
  return h('div.scroller', {}, h('table', {},
    h('thead', {}, h('tr', {}, headings.map(text => asCell('th', {scope: 'col'}, text)))), body));
}
