package io.dhuff.bench.load;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Another JVM that answers each line with a line. It runs this build, or our classes on the jar of another. */
final class ChildProcess implements AutoCloseable {
    interface Answerer {
        Object answer(String order) throws Exception;
    }

    private final Process process;
    private final Writer orders;
    private final BufferedReader answers;

    ChildProcess(Class<?> main, @Nullable Path otherBuild) throws IOException {
        Load.check(otherBuild == null || Files.isRegularFile(otherBuild), otherBuild + " is not a jar");
        String classPath =
                (otherBuild == null ? "" : otherBuild + File.pathSeparator) + System.getProperty("java.class.path");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        process = new ProcessBuilder(java, "-Xms512m", "-Xmx2g", "-cp", classPath, main.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        orders = process.outputWriter();
        answers = process.inputReader();
    }

    /** The child's side: it answers until its input ends. */
    static void answerAll(Answerer answerer) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String order = in.readLine(); order != null; order = in.readLine()) {
            System.out.println(answerer.answer(order));
        }
    }

    String ask(String order) throws IOException {
        orders.append(order).append('\n').flush();
        String answer = answers.readLine();
        if (answer == null) {
            throw new IOException("the child process failed at '" + order + "'");
        }
        return answer;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
