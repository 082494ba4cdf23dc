<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual, in the form of PubMed's files. No paper, author, journal or finding is real. -->
<PubmedArticleSet>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">101</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2016</Year></PubDate></JournalIssue><Title>Sleep Notes</Title></Journal>
      <ArticleTitle>Coffee after noon and the depth of sleep</ArticleTitle>
      <Abstract><AbstractText>Volunteers who drank coffee after noon slept less deeply.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Lee</LastName><ForeName>Ann</ForeName></Author>
        <Author><LastName>Okafor</LastName><ForeName>Chidi</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Coffee</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">102</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2016</Year></PubDate></JournalIssue><Title>Nutrition Letters</Title></Journal>
      <ArticleTitle>Breakfast and attention in schools</ArticleTitle>
      <Abstract><AbstractText>Pupils who ate breakfast made fewer errors.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Moreau</LastName><ForeName>Luc</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Diet</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Child</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">103</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2017</Year></PubDate></JournalIssue><Title>Annals of Shift Work</Title></Journal>
      <ArticleTitle>Naps on the night shift</ArticleTitle>
      <Abstract><AbstractText>A nap of twenty minutes made up for some lost sleep.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Okafor</LastName><ForeName>Chidi</ForeName></Author>
        <Author><LastName>Sato</LastName><ForeName>Emi</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Work</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">104</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2018</Year></PubDate></JournalIssue><Title>Sleep Notes</Title></Journal>
      <ArticleTitle>Screens and sleep in children</ArticleTitle>
      <Abstract><AbstractText>Children with a screen by the bed slept half an hour less.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Lee</LastName><ForeName>Ann</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Child</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">105</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2018</Year></PubDate></JournalIssue><Title>Nutrition Letters</Title></Journal>
      <ArticleTitle>Tea, coffee and blood pressure</ArticleTitle>
      <Abstract><AbstractText>Neither drink raised blood pressure for more than an hour.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Müller</LastName><ForeName>Jana</ForeName></Author>
        <Author><LastName>Moreau</LastName><ForeName>Luc</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Coffee</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Diet</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">106</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><MedlineDate>2019 Nov-Dec</MedlineDate></PubDate></JournalIssue><Title>Annals of Shift Work</Title></Journal>
      <ArticleTitle>Meals at night</ArticleTitle>
      <Abstract><AbstractText>Nurses who ate at night had higher blood sugar.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Sato</LastName><ForeName>Emi</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Diet</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Work</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">107</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2019</Year></PubDate></JournalIssue><Title>Sleep Notes</Title></Journal>
      <ArticleTitle>A cool room for better sleep</ArticleTitle>
      <Abstract><AbstractText>Sleep was longest at eighteen degrees.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Novak</LastName><ForeName>Petr</ForeName></Author>
        <Author><LastName>Lee</LastName><ForeName>Ann</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">108</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2020</Year></PubDate></JournalIssue><Title>Annals of Shift Work</Title></Journal>
      <ArticleTitle>Coffee or a nap for drivers</ArticleTitle>
      <Abstract><AbstractText>Coffee worked sooner, and a short sleep lasted longer.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Okafor</LastName><ForeName>Chidi</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Coffee</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Work</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">109</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2020</Year></PubDate></JournalIssue><Title>Sleep Notes</Title></Journal>
      <ArticleTitle>Sleep and memory for words</ArticleTitle>
      <Abstract><AbstractText>Words learned before sleep were kept best.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Müller</LastName><ForeName>Jana</ForeName></Author>
        <Author><LastName>Novak</LastName><ForeName>Petr</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Memory</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">110</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2021</Year></PubDate></JournalIssue><Title>Nutrition Letters</Title></Journal>
      <ArticleTitle>Late dinners and sleep</ArticleTitle>
      <Abstract><AbstractText>A late dinner delayed sleep by a quarter of an hour.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Moreau</LastName><ForeName>Luc</ForeName></Author>
        <Author><LastName>Lee</LastName><ForeName>Ann</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Diet</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">111</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2021</Year></PubDate></JournalIssue><Title>Sleep Notes</Title></Journal>
      <ArticleTitle>Morning light for teenagers</ArticleTitle>
      <Abstract><AbstractText>A walk at eight brought sleep forward.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Sato</LastName><ForeName>Emi</ForeName></Author>
        <Author><LastName>Novak</LastName><ForeName>Petr</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Child</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
  <PubmedArticle><MedlineCitation>
    <PMID Version="1">112</PMID>
    <Article>
      <Journal><JournalIssue><PubDate><Year>2021</Year></PubDate></JournalIssue><Title>Annals of Shift Work</Title></Journal>
      <ArticleTitle>Rotating shifts and memory</ArticleTitle>
      <Abstract><AbstractText>Recall fell after three nights of poor sleep.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Okafor</LastName><ForeName>Chidi</ForeName></Author>
        <Author><LastName>Müller</LastName><ForeName>Jana</ForeName></Author>
      </AuthorList>
    </Article>
    <MeshHeadingList>
      <MeshHeading><DescriptorName>Sleep</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Memory</DescriptorName></MeshHeading>
      <MeshHeading><DescriptorName>Work</DescriptorName></MeshHeading>
    </MeshHeadingList>
  </MedlineCitation></PubmedArticle>
</PubmedArticleSet>
