package dev.smvbeam.runners.cli.internal.openlineage;

import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Secrets;
import dev.smvbeam.sdk.internal.file.Storage;
import io.openlineage.client.OpenLineage;
import io.openlineage.client.transports.ApiKeyTokenProvider;
import io.openlineage.client.transports.FileConfig;
import io.openlineage.client.transports.FileTransport;
import io.openlineage.client.transports.HttpConfig;
import io.openlineage.client.transports.HttpTransport;
import io.openlineage.client.transports.HttpTransportResponseException;
import io.openlineage.client.transports.Transport;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends events in order, from a thread of its own. After the first failure it gives a notice, and
 * sends no more.
 */
final class Collector implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 5_000;
  private static final int SECONDS_TO_FINISH = 10;

  private final String destination;
  private final Transport transport;
  private final Consumer<String> messages;
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "smv-openlineage");
            thread.setDaemon(true);
            return thread;
          });
  private final AtomicInteger sent = new AtomicInteger();
  private volatile boolean hasFailed;

  /** {@code destination} is a URL of HTTP or HTTPS, or the absolute path of a local file. */
  Collector(String destination, @Nullable String apiKey, Consumer<String> messages) {
    this.destination = destination;
    this.messages = messages;
    if (!isUrl(destination) && !Storage.isLocal(destination)) {
      throw refusal(destination);
    }
    transport =
        isUrl(destination)
            ? http(destination, apiKey)
            : new FileTransport(new FileConfig(destination));
  }

  static boolean isUrl(String destination) {
    return destination.matches("(?is)https?://.*");
  }

  private static SetupException refusal(String destination) {
    return new SetupException(
        "OpenLineage events cannot go to "
            + Messages.quote(Secrets.mask(destination))
            + ". Name a local file, or a URL such as http://marquez:5000 with no password in it; a key goes in smv.openlineage.apiKey.");
  }

  private static Transport http(String url, @Nullable String apiKey) {
    HttpConfig config = new HttpConfig();
    try {
      config.setUrl(new URI(url.replaceFirst("/$", "")));
    } catch (URISyntaxException e) {
      throw refusal(url);
    }
    if (config.getUrl().getHost() == null || config.getUrl().getUserInfo() != null) {
      throw refusal(url);
    }
    config.setTimeoutInMillis(TIMEOUT_MILLIS);
    if (apiKey != null) {
      ApiKeyTokenProvider key = new ApiKeyTokenProvider();
      key.setApiKey(apiKey);
      config.setAuth(key);
    }
    return new HttpTransport(config);
  }

  /** The event is made at once, and sent later. */
  void send(Supplier<OpenLineage.RunEvent> maker) {
    attempt(
        () -> {
          OpenLineage.RunEvent event = maker.get();
          sender.execute(() -> attempt(() -> emit(event)));
        });
  }

  private void emit(OpenLineage.RunEvent event) {
    // The client only logs that it cannot write a file.
    if (!isUrl(destination)) {
      try {
        Files.createDirectories(Path.of(destination).resolveSibling(""));
        new FileOutputStream(destination, true).close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    transport.emit(event);
    sent.incrementAndGet();
  }

  private void attempt(Runnable step) {
    try {
      if (!hasFailed) {
        step.run();
      }
    } catch (RuntimeException | LinkageError e) {
      // A collector's reply is left out, since it may repeat the request's key.
      fail(
          e instanceof HttpTransportResponseException reply
              ? "it answered with the status " + reply.getStatusCode()
              : String.valueOf(requireNonNullElse(e.getCause(), e)));
    }
  }

  private void fail(String reason) {
    hasFailed = true;
    messages.accept(
        Secrets.mask("Notice: Cannot send OpenLineage events to " + destination)
            + ": "
            + Messages.shorten(Secrets.mask(reason), 200)
            + ". The run is not affected.");
  }

  @Override
  public void close() {
    sender.shutdown();
    try {
      if (!sender.awaitTermination(SECONDS_TO_FINISH, TimeUnit.SECONDS)) {
        fail("it is too slow, so the last events are dropped");
      }
      transport.close();
      if (!hasFailed && sent.get() > 0) {
        messages.accept(
            "Sent "
                + Messages.count(sent.get(), "OpenLineage event")
                + " to "
                + Secrets.mask(destination));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Exception e) {
      fail(e.toString());
    }
  }
}
