// Lucene's side of the benchmark: each file is one document of flat text, stored and indexed with positions.
//
//   LucenePeer index INDEX FOLDER                  prints the number of documents
//   LucenePeer search INDEX QUERIES MILLISECONDS   prints hits and top-10 microseconds for each line of QUERIES

import java.io.IOException;
import java.io.StringReader;
import java.lang.Character.UnicodeScript;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.FSDirectory;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

public final class LucenePeer {
  /** Splits and folds words as Xylem does, so that both find the same documents. */
  private static final class Words extends Analyzer {
    private static boolean isInWord(int c) {
      return Character.isLetterOrDigit(c) || Character.getType(c) == Character.NON_SPACING_MARK
          || Character.getType(c) == Character.COMBINING_SPACING_MARK;
    }

    @Override
    protected TokenStreamComponents createComponents(String field) {
      Tokenizer words = CharTokenizer.fromTokenCharPredicate(Words::isInWord);
      return new TokenStreamComponents(words, new LowerCaseFilter(new ASCIIFoldingFilter(words)));
    }
  }

  /** A file's text. A tag ends a word, and in scripts without spaces each character is one. */
  private static final class FlatText extends DefaultHandler {
    private static final BitSet UNSPACED = new BitSet();

    static {
      Set<UnicodeScript> scripts = EnumSet.of(UnicodeScript.HAN, UnicodeScript.HANGUL, UnicodeScript.HIRAGANA,
          UnicodeScript.KATAKANA, UnicodeScript.THAI, UnicodeScript.LAO, UnicodeScript.KHMER, UnicodeScript.MYANMAR);
      for (int c = 0; c <= Character.MAX_VALUE; c++) UNSPACED.set(c, scripts.contains(UnicodeScript.of(c)));
      UNSPACED.set(0x30FC); // the long vowel mark, which both kana share
    }

    final StringBuilder text = new StringBuilder();

    @Override
    public void characters(char[] characters, int start, int length) {
      int copied = start;
      for (int i = start; i < start + length; i++) {
        if (!UNSPACED.get(characters[i])) continue;
        text.append(characters, copied, i - copied).append(' ').append(characters[i]).append(' ');
        copied = i + 1;
      }
      text.append(characters, copied, start + length - copied);
    }

    @Override
    public void startElement(String uri, String local, String name, Attributes attributes) {
      text.append(' ');
    }

    @Override
    public void endElement(String uri, String local, String name) {
      text.append(' ');
    }

    /** Nothing is fetched. */
    @Override
    public InputSource resolveEntity(String publicId, String systemId) {
      return new InputSource(new StringReader(""));
    }
  }

  private static final ThreadLocal<SAXParser> PARSER = new ThreadLocal<>();

  private static void add(IndexWriter writer, Path file) {
    try {
      if (PARSER.get() == null) PARSER.set(SAXParserFactory.newInstance().newSAXParser());
      FlatText flat = new FlatText();
      PARSER.get().parse(file.toFile(), flat);
      Document document = new Document();
      document.add(new StringField("name", file.getFileName().toString(), Field.Store.YES));
      document.add(new TextField("text", flat.text.toString(), Field.Store.YES));
      writer.addDocument(document);
    } catch (Exception error) {
      throw new IllegalStateException(file + ": " + error.getMessage());
    }
  }

  private static void index(Path index, Path folder) throws IOException {
    IndexWriterConfig config = new IndexWriterConfig(new Words()).setRAMBufferSizeMB(256);
    try (IndexWriter writer = new IndexWriter(FSDirectory.open(index), config)) {
      Arrays.stream(folder.toFile().listFiles()).parallel().forEach(file -> add(writer, file.toPath()));
      writer.commit();
      System.out.println(writer.getDocStats().numDocs);
    }
  }

  /** The median of as many runs as fit in the time. Parsing the query counts, as it does for Xylem. */
  private static double microseconds(IndexSearcher searcher, QueryParser parser, String query, long milliseconds)
      throws Exception {
    List<Long> times = new ArrayList<>();
    for (long stop = System.nanoTime() + milliseconds * 1_000_000; times.size() < 3 || System.nanoTime() < stop; ) {
      long start = System.nanoTime();
      searcher.search(parser.parse(query), 10);
      times.add(System.nanoTime() - start);
    }
    Collections.sort(times);
    return times.get(times.size() / 2) / 1000.0;
  }

  private static void search(Path index, List<String> queries, long milliseconds) throws Exception {
    IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(FSDirectory.open(index)));
    searcher.setQueryCache(null);
    QueryParser parser = new QueryParser("text", new Words());
    for (String query : queries) microseconds(searcher, parser, query, 2 * milliseconds); // for the JIT
    for (String query : queries) {
      Query parsed = parser.parse(query);
      System.out.println(searcher.count(parsed) + "\t" + microseconds(searcher, parser, query, milliseconds));
    }
  }

  public static void main(String[] words) throws Exception {
    if (words[0].equals("index")) {
      index(Path.of(words[1]), Path.of(words[2]));
    } else {
      search(Path.of(words[1]), Files.readAllLines(Path.of(words[2])), Long.parseLong(words[3]));
    }
  }
}
