// Which files of a folder count as XML. docs/command.md lists the same.

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const XML_EXTENSIONS = words(`xml xsd xsl xslt rng sch wsdl wadl xpl xspec xjb svg xhtml mathml rss atom opml
  rdf xmp kml gpx tcx gml osm xlf xliff sdlxliff mxliff tmx tbx srx ttml dfxp smil ssml mpd xspf musicxml dita ditamap
  ditaval dbk docbook tei fb2 opf ncx rels fodt fods fodp fodg xcu xbrl bpmn dmn cmmn xmi ecore xpdl scxml graphml
  gexf drawio pom iml jnlp jrxml jmx tld jspx fxml mxml gir glade qrc xul csproj fsproj vbproj vcxproj sqlproj wixproj
  sfproj ccproj njsproj pyproj shproj projitems proj slnx targets nuspec resx resw xaml axaml wxs wxi wxl trx
  runsettings testsettings ruleset pubxml edmx dbml rdl rdlc dtsx vsixmanifest vsct appxmanifest ps1xml admx adml
  storyboard xib xcscheme xcworkspacedata stringsdict xacro urdf mods mets ead marcxml x3d xtb vxml
  grxml ccxml nzb xbel sitemap`);

/** Other formats go by these too, so such a file counts only if it begins like XML. */
export const SHARED_EXTENSIONS = words(`config props plist manifest ui entitlements xcprivacy mobileconfig filters
  settings project classpath launch policy owl dae vml`);

/** Prose, templates and backups, which may begin with an XML declaration and are not meant all the same. */
export const OTHER_EXTENSIONS = words(`txt md log html htm php jsp erb j2 jinja twig vm ftl tpl tmpl template in snap
  bak backup old orig rej tmp`);
