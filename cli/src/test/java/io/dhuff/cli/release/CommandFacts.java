package io.dhuff.cli.release;

import io.dhuff.cli.Main;
import io.dhuff.cli.Streams;
import java.lang.reflect.Constructor;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Describes the command lines that a command and its subcommands accept. */
final class CommandFacts {
    /** More values than this are taken to mean any number. */
    private static final int MANY = 3;

    private CommandFacts() {}

    static CommandSpec dhuff() {
        try {
            Constructor<Main> constructor = Main.class.getDeclaredConstructor(Streams.class);
            constructor.setAccessible(true);
            return new CommandLine(constructor.newInstance(new Streams(System.in, System.out, System.err)))
                    .getCommandSpec();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot make the command", e);
        }
    }

    static void add(CommandSpec command, Surface surface) {
        String subject = command.qualifiedName();
        int fewest = 0;
        int most = 0;
        for (ArgSpec operand : command.positionalParameters()) {
            fewest += operand.arity().min();
            most += operand.isMultiValue() ? MANY : Math.min(operand.arity().max(), MANY);
        }
        IntStream.rangeClosed(fewest, Math.min(most, MANY))
                .forEach(count -> surface.promise(subject, "operands " + count));
        for (OptionSpec option : command.options()) {
            for (String name : option.names()) {
                add(subject, name, option, surface);
            }
            if (option.required() && option.group() == null) {
                surface.duty(subject, option.longestName());
            }
        }
        command.subcommands().values().forEach(subcommand -> add(subcommand.getCommandSpec(), surface));
    }

    private static void add(String subject, String name, OptionSpec option, Surface surface) {
        IntStream.rangeClosed(option.arity().min(), Math.min(option.arity().max(), MANY))
                .forEach(count -> surface.promise(subject, name + " VALUE".repeat(count)));
        if (option.negatable()) {
            surface.promise(subject, name + " can be negated");
        }
        if (option.isMultiValue()) {
            surface.promise(subject, name + " can be repeated");
        }
        if (option.completionCandidates() != null) {
            option.completionCandidates()
                    .forEach(word -> surface.promise(subject, name + " " + word.toLowerCase(Locale.ROOT)));
        }
    }
}
