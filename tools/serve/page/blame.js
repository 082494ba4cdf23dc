// Beside each paragraph of a document's text, the version that last changed it.
import {day, h} from './dom.js';
import {address, api, request} from './site.js';

/** Gives a function that annotates the text written so far. */
export async function blamer({doc, version}) {
  // As a file, which has no limit on rows. None of these fields is ever quoted.
  const [file, log] = await Promise.all([
    request('blame', {doc, version, fields: 'label,version,time', format: 'csv'})
      .then(response => response.text()),
    api('log', {doc, reverse: 1, limit: 1000}),
  ]);
  const changes = new Map(file.trim().split('\n').slice(1).map(line => line.split(','))
    .map(([label, its, time]) => [label, {version: Number(its), time}]));
  const messages = new Map(log.rows.map(row => [row.version, row.message]));

  const newestIn = line => [line.closest('[data-label]'), ...line.querySelectorAll('[data-label]')]
    .map(element => changes.get(element.dataset.label)).reduce((a, b) => (b.version > a.version ? b : a));
  const link = change => {
    const made = h('a.blame', {
      href: address(change.version > 1 ? {view: 'diff', doc, from: change.version - 1, to: change.version} :
        {doc, version: 1}),
      title: messages.get(change.version),
    }, day(change.time), ` v${change.version}`);
    made.style.setProperty('--newness', version > 1 ? (change.version - 1) / (version - 1) : 0);
    return made;
  };
  return top => {
    top.classList.add('blamed');
    for (const old of top.querySelectorAll('a.blame')) old.remove();
    let last = null;
    for (const line of top.querySelectorAll(':is(.run, table, details):not(:is(.run, table, details) *)')) {
      const change = newestIn(line);
      const goesWithLast = change.version === last && line.matches('.verse, .field, li, .stanza > * + *');
      if (!goesWithLast) (line.querySelector(':scope > summary') || line).prepend(link(change));
      last = change.version;
    }
  };
}
