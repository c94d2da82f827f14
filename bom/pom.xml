<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <!-- It has no parent, whose versions of other libraries would be forced on every project that imports it. -->
  <groupId>org.shapefit</groupId>
  <artifactId>shapefit-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>ShapeFit bill of materials</name>
  <description>One version for all of ShapeFit's libraries.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-isotonic</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-splines</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-models</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-glm</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-inference</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-scoring</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-io</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-charts</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.shapefit</groupId>
        <artifactId>shapefit-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <!-- It has no code to format, but "mvn spotless:apply" looks for the plugin here first. -->
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
