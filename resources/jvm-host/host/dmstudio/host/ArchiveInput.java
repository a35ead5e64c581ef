package dmstudio.host;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;

/**
 * A program that turns the listing of `LoadedClasses` into what `java -Xshare:dump` reads: a class list, and one jar with
 * the classes that are not the JDK's. A JVM takes such a class from the archive only when a loader offers it a class
 * file of the same name, size and checksum, so it does not matter where the dump found it.
 */
public final class ArchiveInput {

  private static final String JAR = "classes.jar";
  private static final String OF_JDK = "";

  private final ClassSources sources = new ClassSources();
  /** By the class's name with slashes. An archive holds one class of a name. */
  private final Map<String, String> urls = new LinkedHashMap<>();
  /** Null for a class that is left out. */
  private final Map<String, Integer> ids = new HashMap<>();
  private final Writer list;
  private final ZipOutputStream jar;
  private int lastId;

  private ArchiveInput(Writer list, ZipOutputStream jar) {
    this.list = list;
    this.jar = jar;
  }

  /** The arguments are the listing, and the class list to write. The jar goes in the working directory. */
  public static void main(String[] args) throws IOException {
    try (
      Writer list = Files.newBufferedWriter(Path.of(args[1]));
      ZipOutputStream jar = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(Path.of(JAR))))
    ) {
      jar.setLevel(Deflater.NO_COMPRESSION);
      new ArchiveInput(list, jar).addAll(Path.of(args[0]));
    }
  }

  private void addAll(Path listing) throws IOException {
    for (String line : Files.readAllLines(listing)) {
      String[] fields = line.split("\t", 2);
      String name = fields[0].replace('.', '/');
      if (fields.length == 1) urls.put(name, OF_JDK);
      else urls.putIfAbsent(name, fields[1]);
    }
    for (String name : urls.keySet()) add(name);
  }

  /** Returns the class's id in the list, or null if it or one of its supertypes can't be archived. */
  private Integer add(String name) throws IOException {
    if (ids.containsKey(name) || !urls.containsKey(name)) return ids.get(name);
    ids.put(name, null);
    String origin = urls.get(name).equals(OF_JDK) ? "" : copy(name);
    if (origin == null) return null;
    ids.put(name, ++lastId);
    list.write(name + " id: " + lastId + origin + "\n");
    return lastId;
  }

  /** Adds the supertypes to the list and the class to the jar, and returns the rest of the class's line. */
  private String copy(String name) throws IOException {
    String entry = name + ".class";
    byte[] classFile = sources.read(urls.get(name), entry);
    if (classFile == null) return null;
    ClassReader reader = Agent.readerOf(classFile);
    Integer parent = add(reader.getSuperName());
    if (parent == null) return null;
    StringBuilder interfaces = new StringBuilder();
    for (String each : reader.getInterfaces()) {
      Integer id = add(each);
      if (id == null) return null;
      interfaces.append(' ').append(id);
    }
    jar.putNextEntry(new ZipEntry(entry));
    jar.write(classFile);
    return (
      " super: " + parent + (interfaces.isEmpty() ? "" : " interfaces:" + interfaces) + " source: " + JAR
    );
  }
}
