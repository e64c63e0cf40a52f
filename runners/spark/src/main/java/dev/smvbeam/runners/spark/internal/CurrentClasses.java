package dev.smvbeam.runners.spark.internal;

import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.jspecify.annotations.Nullable;

/**
 * Has the tasks of an embedded Spark load the application as it is now. Spark would keep the class
 * loader that it was started with, and so could neither start before the compiler ends nor outlive
 * an edit.
 */
public final class CurrentClasses implements SparkPlugin {
  private static final String PLUGINS = "spark.plugins";

  static SparkConf addTo(SparkConf conf) {
    String own = CurrentClasses.class.getName();
    return conf.set(PLUGINS, conf.contains(PLUGINS) ? conf.get(PLUGINS) + "," + own : own);
  }

  static void use(ClassLoader loader) {
    SparkEnv.get().serializer().setDefaultClassLoader(loader);
    SparkEnv.get().serializerManager().setDefaultClassLoader(loader);
  }

  @Override
  public @Nullable DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void onTaskStart() {
        Thread.currentThread()
            .setContextClassLoader(SparkEnv.get().serializer().defaultClassLoader().get());
      }
    };
  }
}
