package dmstudio.tools;

import aQute.bnd.osgi.Analyzer;
import aQute.bnd.osgi.Constants;
import aQute.bnd.osgi.Jar;
import aQute.bnd.version.MavenVersion;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;

/** Makes a bundle of a plain jar, with bnd. `bnd.ts` writes the properties file that is the one argument. */
public final class Main {

  public static void main(String[] arguments) throws Exception {
    Properties job = new Properties();
    try (var reader = Files.newBufferedReader(Path.of(arguments[0]))) {
      job.load(reader);
    }
    try {
      wrap(job);
    } catch (Exception error) {
      System.out.println(error.getMessage() == null ? error : error.getMessage());
      System.exit(1);
    }
  }

  private static void wrap(Properties job) throws Exception {
    try (Analyzer analyzer = new Analyzer(); Jar jar = new Jar(new File(job.getProperty("jar")))) {
      // A signature covers the manifest, which is about to change.
      for (String name : List.copyOf(jar.getResources().keySet())) {
        if (name.matches("(?i)META-INF/([^/]*\\.(SF|RSA|DSA|EC)|SIG-[^/]*|INDEX\\.LIST)")) jar.remove(name);
      }
      analyzer.setJar(jar);
      for (String dependency : job.getProperty("dependencies").lines().toList())
        analyzer.addClasspath(new File(dependency));
      String version = MavenVersion.parseMavenString(job.getProperty("version")).getOSGiVersion().toString();
      analyzer.setProperty(Constants.BUNDLE_SYMBOLICNAME, job.getProperty("name"));
      analyzer.setProperty(Constants.BUNDLE_VERSION, version);
      analyzer.setProperty(Constants.EXPORT_PACKAGE, "*;-noimport:=true;version=" + version);
      analyzer.setProperty(Constants.IMPORT_PACKAGE, "!.,*;resolution:=optional");
      analyzer.setProperty(Constants.NOIMPORTJAVA, "true");
      analyzer.setProperty(Constants.NOEXTRAHEADERS, "true");
      analyzer.setProperty(Constants.REMOVEHEADERS, Constants.PRIVATE_PACKAGE);
      analyzer.analyze();
      if (analyzer.getClassspace().isEmpty()) throw new IllegalArgumentException("It has no classes.");
      // Only what the jar's POM depends on is known to be needed. Any other import may be for a feature that is never used.
      analyzer.getImports().forEach((imported, attributes) -> {
        if (
          analyzer
            .getClasspath()
            .stream()
            .anyMatch(each -> each.getPackages().contains(imported.getFQN()))
        ) {
          attributes.remove(Constants.RESOLUTION_DIRECTIVE);
        }
      });
      var manifest = analyzer.calcManifest();
      manifest.getEntries().clear();
      manifest.getMainAttributes().putValue(job.getProperty("header"), job.getProperty("origin"));
      jar.setManifest(manifest);
      jar.write(new File(job.getProperty("bundle")));
    }
  }
}
