<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-benchmarks</artifactId>
  <name>ShapeFit benchmarks</name>
  <description>Timings beside peers, and simulation studies.</description>

  <properties>
    <runnable.name>shapefit-benchmarks</runnable.name>
    <runnable.main>org.shapefit.benchmarks.Benchmarks</runnable.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-examples</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ojalgo</groupId>
      <artifactId>ojalgo</artifactId>
      <version>56.2.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
