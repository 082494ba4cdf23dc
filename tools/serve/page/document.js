// One document: its tree beside its text or source, opened at an element.
import {Content} from './content.js';
import {h, problem, size, squeezed} from './dom.js';
import {isXPath, snippetParts} from './search.js';
import {address, api, breadcrumb, isPlainClick, lineage, place, route} from './site.js';
import {linkOf, Tree} from './tree.js';

/** The tree of a very deep element starts this far above it. */
const MOST_LEVELS = 40;

/** In a larger document, the words to mark are sought only in the element that is opened. */
const MOST_SEARCHED_BYTES = 16e6;

/** The query's hits within the document. It opens without them if need be. */
async function findHits(here, scope) {
  if (!here.q || isXPath(here)) return [];
  return api('search', {q: here.q, doc: here.doc, limit: 20, ...scope}).then(answer => answer.rows, () => []);
}

/** Where to open: at the label given, else at the best passage, else at the root. */
async function opening(here) {
  const pieceAt = label => api('content', {doc: here.doc, version: here.version, label});
  if (here.label) {
    const first = await pieceAt(here.label);
    const hits = await findHits(here, first.bytes > MOST_SEARCHED_BYTES ? {in: first.path} : {focused: 1});
    return {label: here.label, first, hits};
  }
  const hits = await findHits(here, {focused: 1});
  const label = hits.length > 0 && !here.version ? hits[0].label : '/';
  return {label, first: await pieceAt(label), hits};
}

function elementTree(here, target, onChoice) {
  const choose = event => {
    if (!isPlainClick(event)) return;
    event.preventDefault();
    tree.select(event.currentTarget);
    onChoice(event.currentTarget.dataset.label);
  };
  const tree = new Tree({
    children: (row, page) => api('children', {...target, label: row && row.label, ...page}),
    hasChildren: row => row.ccount > 0,
    link: ({label, name, text}) => h('a',
      {href: address({...here, label}), 'data-label': label, onclick: choose},
      h('span.element', {}, name), h('span.preview', {}, squeezed(text))),
  }, 'Elements');
  return tree;
}

/** Unfolds the tree down to an element, and gives its link. */
async function unfoldTo(tree, label) {
  const all = lineage(label);
  const labels = all.slice(-MOST_LEVELS);
  const above = all.length > labels.length ? {label: all[all.length - labels.length - 1]} : null;
  let items = await tree.start(above, labels[0]);
  let item = null;
  for (const [i, wanted] of labels.entries()) {
    item = items.find(each => linkOf(each).dataset.label === wanted);
    if (!item) return null;
    if (linkOf(item).hasAttribute('aria-expanded')) items = await tree.unfold(item, labels[i + 1]);
  }
  tree.select(linkOf(item));
  return linkOf(item);
}

function toolbar(here, target, piece, label) {
  const tab = (text, show) => h('a', {
    href: address({...here, label, show}), 'aria-current': (here.show || '') === show && 'page',
  }, text);
  return h('div.toolbar', {}, breadcrumb(here, piece.path, label),
    piece.attachments.map(({name, label: its, bytes}) => h('a.tag-name',
      {href: route('get', {...target, label: its, attachment: name})}, `${name}, ${size(bytes)}`)),
    h('nav.switch', {'aria-label': 'Show as'}, tab('Text', ''), tab('Source', 'source')));
}

export async function documentView(here) {
  const {label, first, hits} = await opening(here);
  const words = hits.flatMap(hit => snippetParts(hit).filter((part, i) => i % 2 === 1));
  // Later pieces must be of this version, whatever is committed meanwhile.
  const target = {doc: here.doc, version: first.version};

  const pane = h('section.pane', {});
  const showPiece = (piece, its) => {
    const content = new Content(target, piece, {label: its, words, showSource: here.show === 'source'});
    pane.replaceChildren(toolbar(here, target, piece, its), content.element);
    content.reveal();
  };
  const tree = elementTree(here, target, chosen => {
    history.pushState(null, '', address({...here, label: chosen}));
    api('content', {...target, label: chosen}).then(
      piece => place().label === chosen && showPiece(piece, chosen),
      error => pane.replaceChildren(problem(error)));
  });
  const link = await unfoldTo(tree, label);

  const heading = h('div.bar', {}, h('h1', {}, here.doc), h('p.summary', {},
    h('a', {href: address({view: 'history', doc: here.doc})}, `Version ${first.version}`),
    ` · ${size(first.bytes)} · `, h('a', {href: route('get', target)}, 'Download')));
  const shown = () => {
    if (link) link.scrollIntoView({block: 'center'});
    showPiece(first, label);
  };
  const panes = h('div.panes', {}, h('aside', {}, tree.element), pane);
  return {title: here.doc, wide: true, content: [heading, panes], shown};
}
