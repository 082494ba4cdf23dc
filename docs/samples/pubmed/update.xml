<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual, in the form of PubMed's files. No paper, author, journal or finding is real. -->
<PubmedArticleSet>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">113</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2022</Year></PubDate></JournalIssue><Title>Sleep Notes</Title></Journal>
      <ArticleTitle>Earplugs and sleep in hospitals</ArticleTitle>
      <Abstract><AbstractText>Patients with earplugs woke less often.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Lee</LastName><ForeName>Ann</ForeName></Author>
        <Author><LastName>Sato</LastName><ForeName>Emi</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <DeleteCitation><PMID Version="1">102</PMID></DeleteCitation>
</PubmedArticleSet>
