<alloy>
  <instance bitwidth="6" maxseq="21" mintrace="1" maxtrace="2" command="Check lateMailStays" filename="post.als" tracelength="2" looplength="1">
    <sig label="seq/Int" ID="0" parentID="1" builtin="yes"></sig>
    <sig label="Int" ID="1" parentID="2" builtin="yes"></sig>
    <sig label="univ" ID="2" builtin="yes"></sig>
    <sig label="String" ID="3" parentID="2" builtin="yes">
      <atom label="&#34;&lt;fragile&gt; &amp; &#34;heavy&#34;&#34;"></atom>
    </sig>
    <sig label="this/Mail" ID="4" parentID="2" abstract="yes"></sig>
    <sig label="this/Letter" ID="5" parentID="4">
      <atom label="Letter$0"></atom>
    </sig>
    <sig label="this/Parcel" ID="6" parentID="4" one="yes">
      <atom label="Parcel$0"></atom>
    </sig>
    <sig label="this/Box" ID="7" parentID="2">
      <atom label="Box$0"></atom>
      <atom label="Box$1"></atom>
    </sig>
    <sig label="this/Late" ID="8" var="yes">
      <atom label="Letter$0"></atom>
      <type ID="4"></type>
    </sig>
    <sig label="ordering/Ord" ID="9" parentID="2" one="yes" private="yes">
      <atom label="ordering/Ord$0"></atom>
    </sig>
    <field label="weight" ID="10" parentID="4">
      <tuple>
        <atom label="Letter$0"></atom>
        <atom label="-1"></atom>
      </tuple>
      <tuple>
        <atom label="Parcel$0"></atom>
        <atom label="20"></atom>
      </tuple>
      <types>
        <type ID="4"></type>
        <type ID="1"></type>
      </types>
    </field>
    <field label="label" ID="11" parentID="6">
      <tuple>
        <atom label="Parcel$0"></atom>
        <atom label="&#34;&lt;fragile&gt; &amp; &#34;heavy&#34;&#34;"></atom>
      </tuple>
      <types>
        <type ID="6"></type>
        <type ID="3"></type>
      </types>
    </field>
    <field label="holds" ID="12" parentID="7" var="yes">
      <tuple>
        <atom label="Box$0"></atom>
        <atom label="Letter$0"></atom>
      </tuple>
      <types>
        <type ID="7"></type>
        <type ID="4"></type>
      </types>
    </field>
    <field label="First" ID="13" parentID="9" private="yes">
      <tuple>
        <atom label="ordering/Ord$0"></atom>
        <atom label="Box$0"></atom>
      </tuple>
      <types>
        <type ID="9"></type>
        <type ID="7"></type>
      </types>
    </field>
    <field label="Next" ID="14" parentID="9" private="yes">
      <tuple>
        <atom label="ordering/Ord$0"></atom>
        <atom label="Box$0"></atom>
        <atom label="Box$1"></atom>
      </tuple>
      <types>
        <type ID="9"></type>
        <type ID="7"></type>
        <type ID="7"></type>
      </types>
    </field>
    <skolem label="$lateMailStays_m" ID="15">
      <tuple>
        <atom label="Letter$0"></atom>
      </tuple>
      <types>
        <type ID="2"></type>
      </types>
    </skolem>
  </instance>
  <instance bitwidth="6" maxseq="21" mintrace="1" maxtrace="2" command="Check lateMailStays" filename="post.als" tracelength="2" looplength="1">
    <sig label="seq/Int" ID="0" parentID="1" builtin="yes"></sig>
    <sig label="Int" ID="1" parentID="2" builtin="yes"></sig>
    <sig label="univ" ID="2" builtin="yes"></sig>
    <sig label="String" ID="3" parentID="2" builtin="yes">
      <atom label="&#34;&lt;fragile&gt; &amp; &#34;heavy&#34;&#34;"></atom>
    </sig>
    <sig label="this/Mail" ID="4" parentID="2" abstract="yes"></sig>
    <sig label="this/Letter" ID="5" parentID="4">
      <atom label="Letter$0"></atom>
    </sig>
    <sig label="this/Parcel" ID="6" parentID="4" one="yes">
      <atom label="Parcel$0"></atom>
    </sig>
    <sig label="this/Box" ID="7" parentID="2">
      <atom label="Box$0"></atom>
      <atom label="Box$1"></atom>
    </sig>
    <sig label="this/Late" ID="8" var="yes">
      <type ID="4"></type>
    </sig>
    <sig label="ordering/Ord" ID="9" parentID="2" one="yes" private="yes">
      <atom label="ordering/Ord$0"></atom>
    </sig>
    <field label="weight" ID="10" parentID="4">
      <tuple>
        <atom label="Letter$0"></atom>
        <atom label="-1"></atom>
      </tuple>
      <tuple>
        <atom label="Parcel$0"></atom>
        <atom label="20"></atom>
      </tuple>
      <types>
        <type ID="4"></type>
        <type ID="1"></type>
      </types>
    </field>
    <field label="label" ID="11" parentID="6">
      <tuple>
        <atom label="Parcel$0"></atom>
        <atom label="&#34;&lt;fragile&gt; &amp; &#34;heavy&#34;&#34;"></atom>
      </tuple>
      <types>
        <type ID="6"></type>
        <type ID="3"></type>
      </types>
    </field>
    <field label="holds" ID="12" parentID="7" var="yes">
      <tuple>
        <atom label="Box$1"></atom>
        <atom label="Parcel$0"></atom>
      </tuple>
      <types>
        <type ID="7"></type>
        <type ID="4"></type>
      </types>
    </field>
    <field label="First" ID="13" parentID="9" private="yes">
      <tuple>
        <atom label="ordering/Ord$0"></atom>
        <atom label="Box$0"></atom>
      </tuple>
      <types>
        <type ID="9"></type>
        <type ID="7"></type>
      </types>
    </field>
    <field label="Next" ID="14" parentID="9" private="yes">
      <tuple>
        <atom label="ordering/Ord$0"></atom>
        <atom label="Box$0"></atom>
        <atom label="Box$1"></atom>
      </tuple>
      <types>
        <type ID="9"></type>
        <type ID="7"></type>
        <type ID="7"></type>
      </types>
    </field>
    <skolem label="$lateMailStays_m" ID="15">
      <tuple>
        <atom label="Letter$0"></atom>
      </tuple>
      <types>
        <type ID="2"></type>
      </types>
    </skolem>
  </instance>
</alloy>
