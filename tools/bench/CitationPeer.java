// Lucene's side of the requests on citations. It has one index of citations and one of their AbstractText elements.
//
//   CitationPeer index FOLDER FILE
//   CitationPeer search FOLDER QUERIES MILLISECONDS REQUEST...
//
// For each request, `search` prints a line with its name, the mean microseconds of a query, and each query's answer.
// Tabs part these, and blanks the cells of an answer.

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamReader;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.IntPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.SortedDocValuesField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.BytesRef;

public final class CitationPeer {
  private static final class Stems extends Analyzer {
    @Override
    protected TokenStreamComponents createComponents(String field) {
      Tokenizer words = CharTokenizer.fromTokenCharPredicate(Character::isLetterOrDigit);
      return new TokenStreamComponents(words, new SnowballFilter(new LowerCaseFilter(words), "English"));
    }
  }

  /** The preset's weights, as repeats in one field. That is faster to search than a boosted field for each. */
  private static final Map<String, Integer> WEIGHTS = Map.of(
      "ArticleTitle", 3, "DescriptorName", 2, "AbstractText", 1, "Title", 1, "LastName", 1, "ForeName", 1);

  private static IndexWriter writer(Path folder) throws IOException {
    return new IndexWriter(FSDirectory.open(folder),
        new IndexWriterConfig(new Stems()).setRAMBufferSizeMB(256).setMergePolicy(new LogDocMergePolicy()));
  }

  private static void index(Path folder, Path file) throws Exception {
    try (IndexWriter citations = writer(folder.resolve("citations"));
        IndexWriter elements = writer(folder.resolve("elements"));
        InputStream input = Files.newInputStream(file)) {
      XMLStreamReader xml = XMLInputFactory.newInstance().createXMLStreamReader(input);
      Document citation = new Document();
      Field pmid = null;
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == XMLStreamReader.END_ELEMENT && xml.getLocalName().equals("PubmedArticle")) {
          citations.addDocument(citation);
          citation = new Document();
        }
        if (event != XMLStreamReader.START_ELEMENT) continue;
        String name = xml.getLocalName();
        if (name.equals("PMID")) {
          pmid = new NumericDocValuesField("pmid", Long.parseLong(xml.getElementText()));
          citation.add(pmid);
        } else if (name.equals("PubDate")) {
          xml.nextTag();
          int year = Integer.parseInt(xml.getElementText());
          citation.add(new IntPoint("year", year));
          citation.add(new NumericDocValuesField("year", year));
        } else if (WEIGHTS.containsKey(name)) {
          Field text = new TextField("text", xml.getElementText(), Field.Store.NO);
          for (int i = 0; i < WEIGHTS.get(name); i++) citation.add(text);
          if (name.equals("Title")) citation.add(new SortedDocValuesField("journal", new BytesRef(text.stringValue())));
          if (name.equals("AbstractText")) elements.addDocument(List.of(pmid, text));
        }
      }
      citations.forceMerge(1);
      elements.forceMerge(1);
    }
  }

  private static final Sort NEWEST = new Sort(new SortField("year", SortField.Type.LONG, true), SortField.FIELD_SCORE);

  private final IndexSearcher citations;
  private final IndexSearcher elements;
  private final QueryParser parser = new QueryParser("text", new Stems());

  private CitationPeer(Path folder) throws IOException {
    citations = searcher(folder.resolve("citations"));
    elements = searcher(folder.resolve("elements"));
  }

  private static IndexSearcher searcher(Path folder) throws IOException {
    IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(FSDirectory.open(folder)));
    searcher.setQueryCache(null);
    return searcher;
  }

  private static LeafReader onlySegment(IndexSearcher searcher) {
    return searcher.getIndexReader().leaves().get(0).reader();
  }

  private static long[] best(IndexSearcher searcher, Query query) throws IOException {
    ScoreDoc[] hits = searcher.search(query, 10).scoreDocs;
    long[] pmids = new long[hits.length];
    for (int i = 0; i < hits.length; i++) {
      NumericDocValues values = onlySegment(searcher).getNumericDocValues("pmid");
      values.advanceExact(hits[i].doc);
      pmids[i] = values.longValue();
    }
    return pmids;
  }

  private static Query recent(Query query) {
    Query years = new IndexOrDocValuesQuery(IntPoint.newRangeQuery("year", 2015, Integer.MAX_VALUE),
        NumericDocValuesField.newSlowRangeQuery("year", 2015, Long.MAX_VALUE));
    return new BooleanQuery.Builder().add(query, Occur.MUST).add(years, Occur.FILTER).build();
  }

  /** The ten largest counts. */
  private long[] journals(Query query) throws IOException {
    SortedDocValues journal = onlySegment(citations).getSortedDocValues("journal");
    int[] counts = new int[journal.getValueCount()];
    citations.search(query, new SimpleCollector() {
      @Override
      public void collect(int document) throws IOException {
        if (journal.advanceExact(document)) counts[journal.ordValue()]++;
      }

      @Override
      public ScoreMode scoreMode() {
        return ScoreMode.COMPLETE_NO_SCORES;
      }
    });
    PriorityQueue<Integer> largest = new PriorityQueue<>();
    int floor = 0;
    for (int count : counts) {
      if (count <= floor) continue;
      largest.add(count);
      if (largest.size() > 10) floor = largest.remove();
    }
    return largest.stream().sorted(Collections.reverseOrder()).mapToLong(count -> count).toArray();
  }

  private long[] answer(String request, String words) throws Exception {
    Query query = parser.parse(words);
    return switch (request) {
      case "best" -> best(citations, query);
      case "count" -> new long[] {citations.count(query)};
      case "recent" -> best(citations, recent(query));
      case "recent-count" -> new long[] {citations.count(recent(query))};
      case "journals" -> journals(query);
      case "newest" -> Arrays.stream(citations.search(query, 10, NEWEST).scoreDocs)
          .mapToLong(hit -> (Long) ((FieldDoc) hit).fields[0]).toArray();
      case "elements" -> best(elements, query);
      case "elements-count" -> new long[] {elements.count(query)};
      default -> throw new IllegalArgumentException("there is no request " + request);
    };
  }

  /** From the median of as many passes over the queries as fit in the time. */
  private double microseconds(String request, List<String> queries, long milliseconds) throws Exception {
    List<Long> times = new ArrayList<>();
    for (long stop = System.nanoTime() + milliseconds * 1_000_000; times.size() < 3 || System.nanoTime() < stop; ) {
      long start = System.nanoTime();
      for (String query : queries) answer(request, query);
      times.add(System.nanoTime() - start);
    }
    Collections.sort(times);
    return times.get(times.size() / 2) / 1000.0 / queries.size();
  }

  private void search(List<String> queries, long milliseconds, List<String> requests) throws Exception {
    // The JIT goes by calls, so the warm-up is counted in passes. Time would cut it short on a busy machine.
    for (long pass = 0; pass < milliseconds / 5; pass++) {
      for (String request : requests) {
        for (String query : queries) answer(request, query);
      }
    }
    for (String request : requests) {
      System.out.print(request + "\t" + microseconds(request, queries, milliseconds));
      for (String query : queries) {
        System.out.print(
            "\t" + Arrays.stream(answer(request, query)).mapToObj(Long::toString).collect(Collectors.joining(" ")));
      }
      System.out.println();
    }
  }

  public static void main(String[] words) throws Exception {
    if (words[0].equals("index")) {
      index(Path.of(words[1]), Path.of(words[2]));
    } else {
      new CitationPeer(Path.of(words[1])).search(
          Files.readAllLines(Path.of(words[2])), Long.parseLong(words[3]), List.of(words).subList(4, words.length));
    }
  }
}
