package dmstudio.host;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.Set;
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

  public static void premain(String options, Instrumentation given) {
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

  /** Changes the named class whenever that loader, which is null for the JDK's, loads or retransforms it. */
  static void change(ClassLoader loader, String className, UnaryOperator<byte[]> change) {
    String internalName = className.replace('.', '/');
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
          return own == loader && internalName.equals(name) ? change.apply(bytes) : null;
        }
      },
      true
    );
  }

  /** ASM refuses the class files of a Java that is newer than itself, so it is shown an older version. */
  static byte[] rewrite(byte[] classFile, UnaryOperator<ClassVisitor> visitorFor) {
    byte[] disguised = classFile.clone();
    disguised[VERSION_OFFSET] = JAVA_17;
    ClassReader reader = new ClassReader(disguised);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(visitorFor.apply(writer), 0);
    byte[] rewritten = writer.toByteArray();
    rewritten[VERSION_OFFSET] = classFile[VERSION_OFFSET];
    return rewritten;
  }
}
