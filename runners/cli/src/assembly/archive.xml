<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>../..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>CONTRIBUTING.md</include>
        <include>docs/**</include>
        <include>bin/jvm.options</include>
        <!-- The manual links to these. Their builds and their results stay behind. -->
        <include>examples/*/README.md</include>
        <include>examples/*/pom.xml</include>
        <include>examples/*/conf/**</include>
        <include>examples/*/src/**</include>
        <include>examples/*/data/input/**</include>
        <include>examples/*/data/arriving/**</include>
        <include>examples/pipeline/data/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../../bin</directory>
      <outputDirectory>bin</outputDirectory>
      <includes>
        <include>smv*</include>
      </includes>
      <fileMode>0755</fileMode>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <excludes>
        <!-- 59 MB that only Spark's history server and streaming state use. -->
        <exclude>org.rocksdb:rocksdbjni</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
