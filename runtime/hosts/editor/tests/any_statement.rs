//! No run of statements, however wrong, makes the editor panic.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rexx_editor::{Clipboards, Dialog, EditResult, Editor, Format, Identity, Profile};
use rexx_language::Charset;

const VERBS: &str = "LINE LINE_AFTER LINE_BEFORE XSTATUS F SEEK C X DEL CURSOR LABEL RFIND RCHANGE
    BOUNDS COMPARE COPY CREATE CUT PASTE DEFINE DOWN UP RIGHT END FLIP LOCATE MACRO MASKLINE MOVE
    NUMBER PROCESS PROFILE RENUM RESET SAVE SAVE_LENGTH SHIFT SORT TFLOW TSPLIT UNNUM USER_STATE CAPS
    PRESERVE TABS (A)=LINE (A,B)=CURSOR (A)=USER_STATE (A)=DISPLAY_LINES (A)=LINENUM (,B)=BOUNDS";
const OPERANDS: &str = "0 1 1 1 2 2 3 9 -1 99999999 99999999999999999999 = = = .A .ZCSR .ZF .ZL ALL
    FIRST LAST PREV X NX WORD ON OFF COBOL A D AFTER BEFORE MAX CSR , LABEL NOTELINE LINE a b '' '_' 'a_b'
    P'=' P'^' R'a*' R'$' X'FF' * ( ) < > + (A) (A,B) ' é";

#[derive(Default)]
struct Memory(BTreeMap<Vec<u8>, Vec<u8>>, RefCell<Clipboards>);

fn records() -> Vec<Vec<u8>> {
    ["a  b  'c  d'", "", "   b a.", "é aaaaaaaaaaaaaaaaaaaaaaaa", "00000100"].map(Vec::from).into()
}

impl Dialog for Memory {
    fn get(&mut self, name: &[u8]) -> EditResult<Vec<u8>> {
        Ok(self.0.get(name).cloned().unwrap_or_default())
    }

    fn has(&mut self, name: &[u8]) -> EditResult<bool> {
        Ok(self.0.contains_key(name))
    }

    fn set(&mut self, name: &[u8], value: &[u8]) -> EditResult<()> {
        self.0.insert(name.to_vec(), value.to_vec());
        Ok(())
    }

    fn save(&mut self, _: &Editor) -> EditResult {
        Ok(0)
    }

    fn read(&mut self, _: Option<&[u8]>) -> EditResult<Vec<Vec<u8>>> {
        Ok(records())
    }

    fn write(&mut self, _: &[u8], _: &[&[u8]], _: bool) -> EditResult {
        Ok(0)
    }

    fn erase(&mut self, _: &[u8]) -> EditResult<()> {
        Ok(())
    }

    fn data_id(&mut self) -> EditResult<(String, i32)> {
        Ok((String::new(), 0))
    }

    fn clipboards(&self) -> &RefCell<Clipboards> {
        &self.1
    }
}

fn statement() -> impl Strategy<Value = Vec<u8>> {
    let word = |words: &'static str| select(Vec::from_iter(words.split_whitespace()));
    let operands = prop::collection::vec(word(OPERANDS), 0..5);
    let plausible = (word(VERBS), operands).prop_map(|(verb, operands)| {
        format!("{verb} {}", operands.join(" ").replace('_', " ")).into_bytes()
    });
    prop_oneof![20 => plausible, 1 => any::<Vec<u8>>()]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_failure_has_a_message_and_the_lines_stay_whole(
        statements in prop::collection::vec(statement(), 100),
        (is_fixed, is_elastic) in any::<(bool, bool)>(),
        width in select(vec![1, 9, 20, 80]),
    ) {
        let (format, profile) = (Format { is_fixed, width, is_elastic }, Profile::new("T".into()));
        let mut editor = Editor::new(records(), format, Identity::default(), profile, Charset::Native);
        let mut memory = Memory::default();
        editor.enter_macro(b"a 'b".to_vec()).unwrap();
        prop_assert!(editor.execute(b"FIND a", &mut memory).is_err());
        prop_assert!(editor.execute(b"MACRO (A B)", &mut memory).is_ok());
        for statement in &statements {
            if let Err(failure) = editor.execute(statement, &mut memory) {
                prop_assert!(failure.rc >= 12 && !failure.long.is_empty());
            }
            // After END, every statement would be refused.
            editor.ending = None;
            prop_assert_eq!(editor.records().count(), editor.line_count());
        }
    }
}
