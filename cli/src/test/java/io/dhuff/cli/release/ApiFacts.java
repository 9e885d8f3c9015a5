package io.dhuff.cli.release;

import static java.util.stream.Collectors.joining;

import io.dhuff.client.DhuffClient;
import io.dhuff.netty.DhuffHandler;
import io.dhuff.server.DhuffServer;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Describes the library's public types by reflection. */
final class ApiFacts {
    private ApiFacts() {}

    /** The types of the codec, the server and the client that code in another package may name. */
    static List<Class<?>> publicTypes() throws IOException {
        SortedSet<String> names = new TreeSet<>();
        for (Class<?> inModule : List.of(DhuffHandler.class, DhuffServer.class, DhuffClient.class)) {
            Path place = Path.of(URI.create(
                    inModule.getProtectionDomain().getCodeSource().getLocation().toString()));
            if (Files.isDirectory(place)) {
                names.addAll(classNames(place));
            } else {
                try (FileSystem jar = FileSystems.newFileSystem(place)) {
                    names.addAll(classNames(jar.getPath("/")));
                }
            }
        }
        return names.stream()
                .filter(name -> !name.matches("io\\.dhuff\\.(internal|cli|bench)\\..*"))
                .<Class<?>>map(ApiFacts::load)
                .filter(ApiFacts::isVisible)
                .toList();
    }

    /** Leaves out what comes from Netty and the JDK, since that depends on their versions. */
    static void ownFacts(Class<?> type, Surface surface) {
        add(type, member -> member.getDeclaringClass().getName().startsWith("io.dhuff."), surface);
    }

    /** Includes all that is inherited, since a method may move to a supertype. */
    static void allFacts(Class<?> type, Surface surface) {
        add(type, member -> true, surface);
    }

    private static void add(Class<?> type, Predicate<Member> wanted, Surface surface) {
        String subject = type.getName();
        surface.promise(subject, kind(type) + typeParameters(type.getTypeParameters()));
        supertypes(type).forEach(parent -> surface.promise(subject, "is a " + name(parent)));
        boolean open = canBeExtended(type);
        if (open) {
            surface.promise(subject, "can be extended");
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isVisible(constructor)) {
                String use = Modifier.isAbstract(type.getModifiers()) ? "super" : "new";
                surface.promise(subject, modifiers(constructor) + use + parameters(constructor));
            }
        }
        for (Member member : members(type).filter(ApiFacts::isVisible).toList()) {
            if (member instanceof Method method) {
                String signature = signature(method);
                if (open && Modifier.isAbstract(method.getModifiers())) {
                    surface.duty(subject, signature);
                }
                if (wanted.test(method)) {
                    surface.promise(subject, signature);
                    if (open && !Modifier.isFinal(method.getModifiers()) && !Modifier.isStatic(method.getModifiers())) {
                        surface.promise(subject, "can override " + method.getName() + parameters(method));
                    }
                }
            } else if (wanted.test(member)) {
                surface.promise(subject, signature((Field) member));
            }
        }
    }

    private static List<String> classNames(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root.resolve("io/dhuff"))) {
            return files.map(file -> root.relativize(file).toString())
                    .filter(file -> file.endsWith(".class"))
                    .map(file -> file.replaceAll("\\.class$", "")
                            .replace(File.separatorChar, '.')
                            .replace('/', '.'))
                    .toList();
        }
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name, false, ApiFacts.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean isVisible(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        return Modifier.isPublic(type.getModifiers()) && (outer == null || isVisible(outer));
    }

    private static boolean isVisible(Member member) {
        return !member.isSynthetic()
                && (Modifier.isPublic(member.getModifiers()) || Modifier.isProtected(member.getModifiers()));
    }

    private static boolean canBeExtended(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface()
                        || Arrays.stream(type.getDeclaredConstructors()).anyMatch(ApiFacts::isVisible));
    }

    private static String kind(Class<?> type) {
        return type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class";
    }

    private static Stream<Type> supertypes(Class<?> type) {
        Stream<Type> direct = Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()));
        Stream<Type> further = Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .flatMap(ApiFacts::supertypes);
        // What lies above a class of Netty's or the JDK's is for them to keep.
        return type.getName().startsWith("io.dhuff.")
                ? Stream.concat(direct, further).filter(ApiFacts::canBeNamed)
                : Stream.empty();
    }

    private static boolean canBeNamed(Type type) {
        return !type.equals(Object.class)
                && !type.getTypeName().contains(".internal.")
                && (!(type instanceof Class<?> plain) || isVisible(plain));
    }

    private static Stream<Member> members(Class<?> type) {
        Stream<Member> forSubclasses = Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(
                        c -> Stream.<Member>concat(Stream.of(c.getDeclaredMethods()), Stream.of(c.getDeclaredFields())))
                .filter(member -> Modifier.isProtected(member.getModifiers()));
        return Stream.concat(Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getFields())), forSubclasses);
    }

    private static String signature(Method method) {
        return modifiers(method) + name(method.getGenericReturnType()) + " " + method.getName()
                + typeParameters(method.getTypeParameters()) + parameters(method);
    }

    /** A constant's value is part of it, since the compiler copies that into its users. */
    private static String signature(Field field) {
        String signature = modifiers(field) + name(field.getGenericType()) + " " + field.getName();
        if (!Modifier.isFinal(field.getModifiers())) {
            return signature + " can be set";
        }
        boolean constant = Modifier.isStatic(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class);
        try {
            return constant && field.trySetAccessible() ? signature + " = " + field.get(null) : signature;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String modifiers(Member member) {
        return (Modifier.isProtected(member.getModifiers()) ? "protected " : "")
                + (Modifier.isStatic(member.getModifiers()) ? "static " : "");
    }

    private static String parameters(Executable executable) {
        String types = names(executable.getGenericParameterTypes(), ", ");
        String checked = Stream.of(executable.getExceptionTypes())
                .filter(type -> !RuntimeException.class.isAssignableFrom(type))
                .map(ApiFacts::name)
                .sorted()
                .collect(joining(", "));
        return "(" + (executable.isVarArgs() ? types.replaceAll("\\[]$", "...") : types) + ")"
                + (checked.isEmpty() ? "" : " throws " + checked);
    }

    private static String typeParameters(TypeVariable<?>[] variables) {
        return variables.length == 0
                ? ""
                : Stream.of(variables)
                        .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
                        .collect(joining(", ", "<", ">"));
    }

    private static String names(Type[] types, String separator) {
        return Stream.of(types).map(ApiFacts::name).collect(joining(separator));
    }

    private static String name(Type type) {
        return type.getTypeName().replace("java.lang.", "");
    }
}
