"""Reads a Xylem index by docs/format.md, with none of Xylem's code. It is written to be short, not fast."""
from pathlib import Path

import zstandard
from xxhash import xxh3_64_intdigest as hash64

BYTES, WORDS = 1, 2
PAGE, LOW32 = 4096, 2**32 - 1


def require(condition, problem):
    if not condition:
        raise ValueError(problem)


class Bytes:
    def __init__(self, data, at=0):
        self.data, self.at = data, at

    def more(self):
        return self.at < len(self.data)

    def take(self, size):
        self.at += size
        require(self.at <= len(self.data), "cut short")
        return self.data[self.at - size:self.at]

    def fixed(self, size):
        return int.from_bytes(self.take(size), "little")

    def varint(self):
        byte = self.fixed(1)
        return byte if byte < 128 else byte - 128 | self.varint() << 7

    def varints(self, count):
        return [self.varint() for _ in range(count)]

    def string(self):
        return self.take(self.varint())

    def bits(self, count, width):
        stream = self.fixed((count * width + 7) // 8)
        return [stream >> i * width & (1 << width) - 1 for i in range(count)]

    def packed(self, count):
        form, width = divmod(self.fixed(1), 32)
        if form == 3:
            return [width + value for value in self.packed(count)]
        values = self.bits(count, width)
        if form == 0:
            return values
        places = (self.take(self.fixed(1)) if form == 2 else
                  [i for i, bit in enumerate(self.bits(count, 1)) if bit])
        for place, high in zip(places, self.packed(len(places))):
            values[place] += high << width
        return values


def table(data, columns):
    count = Bytes(data[-8:]).fixed(8) if data else 0
    directory = Bytes(data, len(data) - 8 - (count + 127) // 128 * (8 + 10 * columns))
    for first in range(0, count, 128):
        rows, group = min(128, count - first), Bytes(data, directory.fixed(8))
        bases, sums = zip(*((directory.fixed(8), directory.fixed(2)) for _ in range(columns)))
        bits = group.fixed((sums[-1] * rows + 7) // 8)
        for row in range(rows):
            yield [base + (bits >> low * rows + row * (high - low) & (1 << high - low) - 1)
                   for base, low, high in zip(bases, (0, *sums), sums)]


def scan(tree, start, offset=None):
    """The (key, value) pairs of a B+-tree, from the first key that is not below `start`."""
    if not tree:
        return
    page = Bytes(tree, len(tree) - 2 - Bytes(tree[-2:]).fixed(2) if offset is None else offset)
    level, slots, size = page.fixed(1), page.fixed(2), page.fixed(2)
    page.take(2 * slots)
    entries, key = Bytes(page.take(size)), b""

    def stored(size):
        return entries.take(size) if size <= 960 else Bytes(tree, entries.varint()).take(size)

    while entries.more():
        shared, suffix = (half + entries.varint() if half == 15 else half
                          for half in divmod(entries.fixed(1), 16))
        key = key[:shared] + stored(suffix)
        value = Bytes(stored(entries.varint()))
        if key >= start:
            yield from scan(tree, start, PAGE * value.varint()) if level else [(key, value)]


class Segment:
    def __init__(self, data, digest):
        footer = Bytes(data[-32:])
        directory_at, checksums_at = footer.fixed(8), footer.fixed(8)
        body, checksums = data[:checksums_at], Bytes(data[checksums_at:-32])
        require(hash64(data[-32:-4]) & LOW32 == Bytes(data[-4:]).fixed(4), "bad footer")
        require(footer.fixed(8) == digest == hash64(checksums.data), "bad digest")
        for number, at in enumerate(range(0, len(body), PAGE)):
            require(hash64(body[at:at + PAGE]) + number & LOW32 == checksums.fixed(4), "bad page")
        directory = Bytes(body, directory_at)
        self.begin, self.sections = directory.varints(23)[:5], {}
        for _ in range(directory.varint()):
            name = directory.string().decode()
            self.sections[name] = Bytes(body, directory.varint()).take(directory.varint())

    def __getitem__(self, name):
        return self.sections.get(name, b"")

    def source(self):
        starts = [offset for _, offset in table(self["source.dir"], 2)]
        return b"".join(zstandard.decompress(self["source"][a:b]) for a, b in zip(starts, starts[1:]))

    def positions(self, word):
        key, entry = next(scan(self["words"], b"w" + word), (None, None))
        count = entry.varint() >> 3 if key == b"w" + word else 0
        if count <= 16:
            gaps = [entry.varint() for _ in range(count)]
        else:
            blocks = Bytes(self["words"], entry.varint())
            gaps = [gap for done in range(0, count, 128) for gap in blocks.packed(min(128, count - done))]
        position = self.begin[WORDS] - 1
        for gap in gaps:
            position += gap + 1
            yield position


class Index:
    def __init__(self, path):
        pack = None if Path(path).is_dir() else Path(path).read_bytes()
        data = pack[-8 - Bytes(pack[-8:]).fixed(8):-8] if pack else Path(path, "manifest").read_bytes()
        require(hash64(data[:-8]) == Bytes(data[-8:]).fixed(8), "bad manifest")
        manifest = Bytes(data)
        require(manifest.take(8) == b"XYLEMIDX" and manifest.fixed(4) <= 2, "too new")
        self.head = manifest.varints(3)[0]
        manifest.string()
        self.segments, at = [], PAGE
        for _ in range(manifest.varint()):
            file, size, digest = manifest.varint(), manifest.varint(), manifest.fixed(8)
            manifest.varints(23)
            data = pack[at:at + size] if pack else Path(path, f"{file:08}.xseg").read_bytes()
            self.segments.append(Segment(data, digest))
            at += size + -size % PAGE
        self.catalog = {key: value.data for s in self.segments for key, value in scan(s["catalog"], b"")}
        self.rows = [row for s in self.segments for row in table(s["documents"], 14)]
        self.nodes = b"".join(s["pieces"] for s in self.segments)
        self.source = b"".join(s.source() for s in self.segments)

    def pieces(self, address):
        node, end = Bytes(Bytes(self.nodes, address).string()), [0] * 5
        height = node.fixed(1)
        while node.more():
            if height:
                yield from self.pieces(node.varint())
                continue
            begin = [at + (n >> 1 ^ -(n & 1)) for at, n in zip(end, node.varints(5))]
            end = [at + size for at, size in zip(begin, node.varints(6))]
            yield begin, end

    def stretches(self, name, commit):
        """The (begin, end) offsets of what a commit sees of a document; none if it is not there."""
        document = Bytes(self.catalog[b"n" + name]).varint()
        for seen in range(commit, 0, -1):
            key = b"v" + document.to_bytes(6, "big") + (2**48 - 1 - seen).to_bytes(6, "big")
            if key in self.catalog:
                record = Bytes(self.catalog[key])
                flags = record.fixed(1)
                fields = record.varints(7 if flags & 2 else 6)
                if flags & 4:
                    begin = record.varints(5)
                    return [(begin, [at + size for at, size in zip(begin, record.varints(5))])]
                return [] if flags & 1 else list(self.pieces(fields[6]))
        row = self.rows[document]
        begin = [end - size for end, size in zip(row[:5], row[5:])]
        return [(begin, row[:5])] if row[5] and row[10] <= commit else []

    def documents(self, commit):
        return sorted(key[1:] for key in self.catalog if key[:1] == b"n" and self.stretches(key[1:], commit))

    def get(self, name, commit):
        return b"".join(self.source[begin[BYTES]:end[BYTES]] for begin, end in self.stretches(name, commit))

    def look_up(self, word, commit):
        """How often a word stands in each document that has it."""
        positions = [position for segment in self.segments for position in segment.positions(word)]
        counts = {name: sum(begin[WORDS] <= position < end[WORDS]
                            for begin, end in self.stretches(name, commit) for position in positions)
                  for name in self.documents(commit)}
        return {name: count for name, count in counts.items() if count}
