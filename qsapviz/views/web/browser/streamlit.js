// How the parts of Streamlit's page are found. If it renames one, what depends on that part no longer happens.

export const APP = '[data-testid="stApp"]';
export const DOWNLOAD = '[data-testid="stDownloadButton"] button';
export const BUTTON = `[data-testid="stButton"] button, ${DOWNLOAD}`;
export const TEXT_BOX = '[data-testid="stTextInput"] input, [data-testid="stTextArea"] textarea';
export const NUMBER_BOX = '[class*="st-key-number-box-"] input';
export const UPLOADER = '[data-testid="stFileUploader"]';
export const RUN_STATE = "data-test-script-state";
