<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>@PACKAGE@</groupId>
  <artifactId>@PACKAGE@</artifactId>
  <version>1.0-SNAPSHOT</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.smvbeam</groupId>
        <artifactId>smv-bom</artifactId>
        <version>@VERSION@</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>dev.smvbeam</groupId>
      <artifactId>smv-io-csv</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.smvbeam</groupId>
      <artifactId>smv-io-frl</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.smvbeam</groupId>
      <artifactId>smv-io-xml</artifactId>
    </dependency>
@MORE_DEPENDENCIES@    <dependency>
      <groupId>dev.smvbeam</groupId>
      <artifactId>smv-sql</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.smvbeam</groupId>
      <artifactId>smv-runners-direct</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <!-- The SMV libraries, as "smv init" copied them. Drop this if your own repository has them. -->
  <repositories>
    <repository>
      <id>smv</id>
      <url>${project.baseUri}.mvn/repository</url>
    </repository>
  </repositories>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <systemPropertyVariables>
            <org.slf4j.simpleLogger.defaultLogLevel>error</org.slf4j.simpleLogger.defaultLogLevel>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <!-- Gives each .sql file its class, as the smv command does. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.3</version>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dev.smvbeam.sql.SqlFiles</mainClass>
              <arguments>
                <argument>${project.build.sourceDirectory}</argument>
                <argument>${project.build.directory}/generated-sources/sql</argument>
              </arguments>
              <sourceRoot>${project.build.directory}/generated-sources/sql</sourceRoot>
              <!-- That has a logger, without which SLF4J warns. -->
              <classpathScope>test</classpathScope>
              <cleanupDaemonThreads>false</cleanupDaemonThreads>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
