<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-cli</artifactId>
  <name>ShapeFit command line</name>
  <description>The shapefit command line.</description>

  <properties>
    <runnable.name>shapefit</runnable.name>
    <runnable.main>org.shapefit.cli.Main</runnable.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-charts</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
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
