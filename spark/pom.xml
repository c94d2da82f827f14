<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-spark</artifactId>
  <name>ShapeFit on Spark</name>
  <description>The same fits on an Apache Spark Dataset.</description>

  <properties>
    <!-- Spark's own version, which its Scala module insists on. -->
    <jackson.version>2.21.2</jackson.version>
    <runnable.name>shapefit-spark</runnable.name>
    <runnable.main></runnable.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <!-- Spark is compiled for a newer Scala than the one that Maven would pick. -->
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-library</artifactId>
      <version>2.13.18</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <!-- Spark's jars cannot stand on the module path. -->
          <artifactId>maven-javadoc-plugin</artifactId>
          <configuration>
            <legacyMode>true</legacyMode>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <!-- Spark's jars split packages, so this one cannot have a module descriptor. -->
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>org.shapefit.spark</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <!-- A cluster has its own versions of most of these, and a job may bring any of them. -->
          <relocations>
            <relocation>
              <pattern>com.fasterxml.jackson</pattern>
              <shadedPattern>org.shapefit.shaded.jackson</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.commons</pattern>
              <shadedPattern>org.shapefit.shaded.commons</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.ejml</pattern>
              <shadedPattern>org.shapefit.shaded.ejml</shadedPattern>
            </relocation>
            <relocation>
              <pattern>pabeles</pattern>
              <shadedPattern>org.shapefit.shaded.pabeles</shadedPattern>
            </relocation>
            <relocation>
              <pattern>de.siegmar</pattern>
              <shadedPattern>org.shapefit.shaded.siegmar</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.parquet</pattern>
              <shadedPattern>org.shapefit.shaded.parquet</shadedPattern>
            </relocation>
            <relocation>
              <pattern>shaded.parquet.org.apache.thrift</pattern>
              <shadedPattern>org.shapefit.shaded.thrift</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.apache.arrow</pattern>
              <shadedPattern>org.shapefit.shaded.arrow</shadedPattern>
            </relocation>
            <relocation>
              <pattern>com.google.flatbuffers</pattern>
              <shadedPattern>org.shapefit.shaded.flatbuffers</shadedPattern>
            </relocation>
          </relocations>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>@${project.basedir}/java-options -Xmx1g ${argLine}</argLine>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
            <SPARK_SCALA_VERSION>2.13</SPARK_SCALA_VERSION>
            <!-- ClusterTest fills this folder. -->
            <SPARK_HOME>${project.build.directory}/spark-home</SPARK_HOME>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
