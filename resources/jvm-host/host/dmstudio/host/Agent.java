package dmstudio.host;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;

/** Lets the host change classes of the JDK and of Equinox. No application's class is ever changed. */
public final class Agent {

  /** Where a class file has the low byte of its major version. */
  private static final int VERSION_OFFSET = 7;
  private static final byte JAVA_17 = 61;

  private static Instrumentation instrumentation;

  private Agent() {}

  public static void attach(Instrumentation given) {
    instrumentation = given;
  }

  static Instrumentation instrumentation() {
    return instrumentation;
  }

  /** Lets the host's classes reflect on a package of the JDK. */
  static void open(String packageName) {
    Map<String, Set<Module>> opened = Map.of(packageName, Set.of(Agent.class.getModule()));
    instrumentation.redefineModule(Object.class.getModule(), Set.of(), Map.of(), opened, Set.of(), Map.of());
  }

  /**
   * Changes classes of the JDK for good. A transformer would have to stay, and while there is one, the JVM hands it a
   * copy of every class that it loads.
   */
  static void redefine(Set<String> classNames, BiFunction<String, ClassVisitor, ClassVisitor> visitorFor)
    throws IOException, ClassNotFoundException, UnmodifiableClassException {
    List<ClassDefinition> definitions = new ArrayList<>();
    for (String name : classNames) {
      Class<?> type = Class.forName(name, false, null);
      try (InputStream file = type.getModule().getResourceAsStream(name.replace('.', '/') + ".class")) {
        definitions.add(
          new ClassDefinition(type, rewrite(file.readAllBytes(), next -> visitorFor.apply(name, next)))
        );
      }
    }
    instrumentation.redefineClasses(definitions.toArray(new ClassDefinition[0]));
  }

  /** Changes a class, named with slashes, when that loader comes to load it. */
  static void changeOnLoad(ClassLoader loader, String className, UnaryOperator<ClassVisitor> visitorFor) {
    instrumentation.addTransformer(
      new ClassFileTransformer() {
        @Override
        public byte[] transform(
          ClassLoader own,
          String name,
          Class<?> old,
          ProtectionDomain domain,
          byte[] bytes
        ) {
          if (own != loader || !className.equals(name)) return null;
          instrumentation.removeTransformer(this);
          return rewrite(bytes, visitorFor);
        }
      }
    );
  }

  /** ASM refuses the class files of a Java that is newer than itself, so it is shown an older version. */
  static ClassReader readerOf(byte[] classFile) {
    byte[] disguised = classFile.clone();
    disguised[VERSION_OFFSET] = JAVA_17;
    return new ClassReader(disguised);
  }

  private static byte[] rewrite(byte[] classFile, UnaryOperator<ClassVisitor> visitorFor) {
    ClassReader reader = readerOf(classFile);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(visitorFor.apply(writer), 0);
    byte[] rewritten = writer.toByteArray();
    rewritten[VERSION_OFFSET] = classFile[VERSION_OFFSET];
    return rewritten;
  }
}
