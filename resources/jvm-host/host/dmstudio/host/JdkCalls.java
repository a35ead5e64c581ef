package dmstudio.host;

import java.io.IOException;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandles;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Makes methods of the JDK tell a listener when they are called. */
final class JdkCalls {

  /** In place of a watch's first variable: the listener gets the method's result, as the method returns. */
  static final int RESULT = -1;

  /**
   * `method` is a name and the start of a descriptor. The listener gets two of the method's variables, by
   * number; an instance is 0, and its arguments follow. If `secondType` is not null, the method goes on with the
   * listener's answer in place of the second.
   */
  record Watch(
    String className,
    String method,
    int first,
    int second,
    Class<?> secondType,
    BinaryOperator<Object> listener
  ) {
    Watch(String className, String method, int first, int second, BiConsumer<Object, Object> listener) {
      this(className, method, first, second, null, (one, other) -> {
        listener.accept(one, other);
        return other;
      });
    }
  }

  /** The JDK's classes can't see the host's, so the listeners are kept by a class that is added to the JDK. */
  private static final String HOLDER = "java/lang/DmStudioListeners";
  private static final String FIELD = "all";
  private static final String LISTENER = "java/util/function/BinaryOperator";
  private static final String LISTENERS = "[L" + LISTENER + ";";

  private final List<Watch> watches;
  private final Set<Integer> installed = ConcurrentHashMap.newKeySet();

  private JdkCalls(List<Watch> watches) {
    this.watches = watches;
  }

  /** Returns false if this JDK lacks one of the methods. May be called only once. */
  static boolean watch(List<Watch> watches)
    throws IOException, ReflectiveOperationException, UnmodifiableClassException {
    JdkCalls calls = new JdkCalls(watches);
    BinaryOperator<?>[] listeners = new BinaryOperator<?>[watches.size()];
    Set<String> names = new LinkedHashSet<>();
    for (int index = 0; index < listeners.length; index++) {
      listeners[index] = guarded(watches.get(index).listener());
      names.add(watches.get(index).className());
    }
    defineHolder().getField(FIELD).set(null, listeners);
    Agent.redefine(names, (name, next) -> calls.new Watched(name, next));
    return calls.installed.size() == watches.size();
  }

  private static BinaryOperator<Object> guarded(BinaryOperator<Object> listener) {
    return (first, second) -> {
      try {
        return listener.apply(first, second);
      } catch (RuntimeException badArgument) {
        // The watched method goes on, and refuses a null or a malformed path in its own words.
        return second;
      }
    };
  }

  private static Class<?> defineHolder() throws IllegalAccessException {
    Agent.open("java.lang");
    ClassWriter holder = new ClassWriter(0);
    holder.visit(Opcodes.V17, Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL, HOLDER, null, "java/lang/Object", null);
    holder.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, FIELD, LISTENERS, null, null);
    return MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup()).defineClass(
      holder.toByteArray()
    );
  }

  private final class Watched extends ClassVisitor {

    private final String className;

    Watched(String className, ClassVisitor next) {
      super(Opcodes.ASM9, next);
      this.className = className;
    }

    @Override
    public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      String signature,
      String[] thrown
    ) {
      MethodVisitor next = super.visitMethod(access, name, descriptor, signature, thrown);
      String method = name.concat(descriptor);
      for (int index = 0; index < watches.size(); index++) {
        Watch watch = watches.get(index);
        if (watch.className().equals(className) && method.startsWith(watch.method())) return new Telling(
          index,
          next
        );
      }
      return next;
    }
  }

  private final class Telling extends MethodVisitor {

    private final int index;
    private final Watch watch;

    Telling(int index, MethodVisitor next) {
      super(Opcodes.ASM9, next);
      this.index = index;
      watch = watches.get(index);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      if (watch.first() == RESULT) return;
      super.visitVarInsn(Opcodes.ALOAD, watch.first());
      tell();
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode == Opcodes.ARETURN && watch.first() == RESULT) {
        super.visitInsn(Opcodes.DUP);
        tell();
      }
      super.visitInsn(opcode);
    }

    /** The listener's first argument is on the stack. */
    private void tell() {
      super.visitFieldInsn(Opcodes.GETSTATIC, HOLDER, FIELD, LISTENERS);
      super.visitIntInsn(Opcodes.BIPUSH, index);
      super.visitInsn(Opcodes.AALOAD);
      super.visitInsn(Opcodes.SWAP);
      super.visitVarInsn(Opcodes.ALOAD, watch.second());
      super.visitMethodInsn(
        Opcodes.INVOKEINTERFACE,
        LISTENER,
        "apply",
        "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;",
        true
      );
      if (watch.secondType() == null) {
        super.visitInsn(Opcodes.POP);
      } else {
        super.visitTypeInsn(Opcodes.CHECKCAST, Type.getInternalName(watch.secondType()));
        super.visitVarInsn(Opcodes.ASTORE, watch.second());
      }
      installed.add(index);
    }
  }
}
